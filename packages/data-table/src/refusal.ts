import { EXTENDED_STS } from "@kf2/pccc-commands";

/** A station's "no": the codes go on the wire, and the message is for people. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    message: string,
    readonly sts: number,
    readonly extSts?: number,
  ) {
    super(message);
  }
}

/** The STS codes are from the KF2 manual, 7-41. */
const STS = {
  badCommand: 0x10,
  hostAbsent: 0x30,
  badAddress: 0x50,
  disabled: 0x60,
  wrongMode: 0x70,
  noCompatibilityFile: 0x80,
  downloading: 0xb0,
} as const;

/** These EXT STS codes are for CMD 0F (KF2 manual C-4). */
const EXT_STS = {
  illegalField: 0x01,
  tooFewLevels: 0x02,
  tooManyLevels: 0x03,
  unknownSymbol: 0x04,
  badSymbol: 0x05,
  nothingThere: 0x06,
  wrongSize: 0x07,
  tooLarge: 0x09,
  noPrivilege: 0x0b,
  notAvailable: 0x0c,
  alreadySo: 0x0d,
  cannotBeDone: 0x0e,
  noTransferAccess: 0x0f,
  wrongType: 0x11,
  badData: 0x12,
} as const;

export type Reason = keyof typeof STS | keyof typeof EXT_STS;

function isPlain(reason: Reason): reason is keyof typeof STS {
  return reason in STS;
}

/** Throws the Refusal that has the codes of `reason`. */
export function refuse(reason: Reason, message: string): never {
  throw isPlain(reason)
    ? new Refusal(message, STS[reason])
    : new Refusal(message, EXTENDED_STS, EXT_STS[reason]);
}
