import { CSP, cspFrameLength, decodeCsp, type EthernetTarget, encodeCsp } from "@kf2/ethernet-ip";
import { malformedFault, statusFault } from "./faults.js";
import type { Ask, Incoming, Protocol } from "./protocol.js";

/** PCCC in CSP, which is all that the early firmware of a PLC-5E or an SLC 5/05 serves. */
export class Csp implements Protocol {
  readonly frameLength = cspFrameLength;
  private id = 0;

  constructor(private readonly target: EthernetTarget) {}

  async open(ask: Ask): Promise<void> {
    const { type, id, status } = decodeCsp(await ask(encodeCsp({ type: CSP.connect, id: 0 }), () => true));
    if (type !== CSP.connected) throw malformedFault(this.target);
    if (status !== 0) throw statusFault(this.target, status, false);
    this.id = id;
  }

  encode(packet: Uint8Array): Uint8Array {
    return encodeCsp({ type: CSP.command, id: this.id, packet });
  }

  decode(frame: Uint8Array): Incoming {
    const { type, status, packet } = decodeCsp(frame);
    if (type !== CSP.reply) throw malformedFault(this.target);
    if (status !== 0) throw statusFault(this.target, status, true);
    return { packet };
  }

  farewell(): Uint8Array {
    return new Uint8Array();
  }
}
