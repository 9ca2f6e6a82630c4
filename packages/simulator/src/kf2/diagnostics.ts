import type { LinkLimits } from "@kf2/df1-link";
import {
  type Command,
  commands,
  findCommand,
  type Message,
  ProtocolError,
  replyTo,
} from "@kf2/pccc-commands";
import type { SimulatorSettings } from "../options.js";
import { counterBlock, type Totals } from "./counter-block.js";

const STS_BAD_COMMAND = 0x10;
const STS_BAD_ADDRESS = 0x50;
const TICK_MS = 25;
/** The status type of a computer behind a KF2 (KF2 manual 5-12). */
const TYPE = 0xf3;
/** A Series B module reports series E, revision A (DF1 manual 10-8). */
const SERIES_REVISION = 4 << 5;
/** Arbitrary, as it varies between real modules: a host must take it from the status. */
const COUNTERS_ADDRESS = 0x8240;

interface Module {
  settings: SimulatorSettings;
  setLimits(limits: LinkLimits): void;
  totals(): Totals;
  activeNodes(): number;
}

/** Takes a command's body; gives the reply's, or the STS of a refusal. */
type Handler = (body: Uint8Array) => Uint8Array | number;

function handler<Request, Reply>(
  command: Command<Request, Reply>,
  run: (request: Request) => NoInfer<Reply> | number,
): [string, Handler] {
  const handle: Handler = (body) => {
    const request = command.decodeRequest(body);
    const reply = run(request);
    return typeof reply === "number" ? reply : command.encodeReply(reply, request);
  };
  return [command.name, handle];
}

/** Status byte 10: bits 3 to 7 are SW-1 switches 1 to 5, inverted (KF2 manual 5-13; modes from DF1 manual 10-9). */
function switchByte({
  duplex,
  check,
  parity,
  embeddedResponses,
  detectDuplicates,
}: SimulatorSettings): number {
  const crc = check === "crc";
  const half = duplex === "half";
  const handshaking = false;
  const switches = [
    crc ? half : parity !== "none",
    crc || (!half && embeddedResponses),
    detectDuplicates,
    handshaking,
    crc || half,
  ];
  return switches.reduce((byte, on, index) => (on ? byte : byte | (0x08 << index)), 0);
}

/** The commands that a KF2 executes itself (KF2 manual 5-9 to 5-20). */
export class Diagnostics {
  private totalsAtReset: Totals;
  private readonly handlers = new Map([
    handler(commands.diagnosticLoop, ({ data }) => ({ data })),
    handler(commands.diagnosticStatus, () => ({ data: this.status() })),
    handler(commands.diagnosticRead, ({ address, size }) => this.read(address - COUNTERS_ADDRESS, size)),
    handler(commands.diagnosticCountersReset, () => this.reset()),
    handler(commands.setTimeout, (variables) => this.set(variables)),
    handler(commands.setNaks, (variables) => this.set(variables)),
    handler(commands.setEnqs, (variables) => this.set(variables)),
    handler(commands.setVariables, (variables) => this.set(variables)),
  ]);

  constructor(private readonly module: Module) {
    this.totalsAtReset = module.totals();
  }

  answer(command: Message): Message {
    try {
      const result = this.handlers.get(findCommand(command)?.name ?? "")?.(command.body) ?? STS_BAD_COMMAND;
      return typeof result === "number" ? replyTo(command, result) : replyTo(command, 0, result);
    } catch (error) {
      if (error instanceof ProtocolError) return replyTo(command, STS_BAD_COMMAND);
      throw error;
    }
  }

  private status(): Uint8Array {
    const address = [COUNTERS_ADDRESS & 0xff, COUNTERS_ADDRESS >> 8];
    return Uint8Array.of(0, TYPE, 0, 0, 0, 0, ...address, SERIES_REVISION, switchByte(this.module.settings));
  }

  private read(offset: number, size: number): { data: Uint8Array } | number {
    const totals = this.module.totals();
    const count = (total: keyof Totals): number => totals[total] - this.totalsAtReset[total];
    const block = counterBlock(this.module.settings.network, count, this.module.activeNodes());
    if (offset < 0 || offset >= block.length) return STS_BAD_ADDRESS;
    return { data: Uint8Array.from({ length: size }, (_, index) => block[offset + index] ?? 0) };
  }

  private reset(): object {
    this.totalsAtReset = this.module.totals();
    return {};
  }

  private set({ ticks, naks, enqs }: { ticks?: number; naks?: number; enqs?: number }): object {
    this.module.setLimits({ ackTimeoutMs: ticks && ticks * TICK_MS, nakLimit: naks, enqLimit: enqs });
    return {};
  }
}
