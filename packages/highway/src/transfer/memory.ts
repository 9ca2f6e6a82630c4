import { TransferError } from "./errors.js";
import {
  blocksOf,
  type Contents,
  differingWords,
  isSame,
  MAX_MEMORY_BYTES,
  type Range,
  type Segment,
  totalBytes,
  within,
} from "./ranges.js";
import { mayHaveActed, type Step } from "./sender.js";
import type { TransferPhase, TransferSession } from "./session.js";

/** A family's physical commands, with addresses in bytes. */
export interface Access {
  /** The most bytes that one command carries. If this is a function, it is given the address of a segment, and must keep within the port's limit. */
  readonly blockBytes: number | ((address: number) => number);
  /** True if a range may end in half a word. */
  readonly hasOddLengths?: boolean;
  read(address: number, size: number): Step<{ data: Uint8Array }>;
  write(address: number, data: Uint8Array): Step;
}

/** How often a block is tried. Noise can get past a BCC now and then, but not this often in a row. */
const ATTEMPTS = 3;
/** How many words may be a running clock. A date and a time of day take six. */
const CLOCK_WORDS = 8;

function hex(address: number): string {
  return `${address.toString(16).toUpperCase().padStart(4, "0")} hex`;
}

/** Reads and writes a station's physical memory, a block at a time. */
export class Memory {
  private renewal: { readonly command: Step; readonly everyMs: number; dueAt: number } | undefined;

  constructor(
    private readonly session: TransferSession,
    private readonly access: Access,
  ) {}

  /** Keeps the transfer mode alive. From now on, this command is sent before a read whenever it is due. */
  renewWith(command: Step, everyMs: number): void {
    this.renewal = { command, everyMs, dueAt: performance.now() + everyMs };
  }

  read(address: number, size: number): Promise<Uint8Array> {
    return this.session.sender.retry(() => this.readOnce(address, size));
  }

  /** Reads the ranges, and then the stable ones again. */
  async save(ranges: readonly Range[], stable: readonly Range[]): Promise<Contents> {
    const contents = { segments: await this.readAll(ranges), stable };
    await this.confirm(contents);
    return contents;
  }

  /**
   * Works like `save`, for a stopped processor whose data table cannot be told from its program. Its clock may run on.
   */
  async saveStopped(ranges: readonly Range[]): Promise<Contents> {
    const contents = { segments: await this.readAll(ranges), stable: ranges };
    await this.confirm(contents, CLOCK_WORDS);
    return contents;
  }

  async readAll(ranges: readonly Range[]): Promise<Segment[]> {
    const total = ranges.reduce((sum, { length }) => sum + length, 0);
    const isMalformed = ({ length }: Range): boolean =>
      length <= 0 || (length % 2 === 1 && !this.access.hasOddLengths);
    if (total === 0 || total > MAX_MEMORY_BYTES || ranges.some(isMalformed)) {
      const listed = ranges.map(({ address, length }) => `${length} bytes at ${hex(address)}`).join(", ");
      const detail = `The station describes a memory that cannot be uploaded (${listed || "none"}).`;
      throw new TransferError("unsupported", `${detail} Check its family, and whether it has a fault.`);
    }
    const segments = ranges.map(({ address, length }) => ({ address, data: new Uint8Array(length) }));
    await this.eachBlock("reading", segments, async ({ address, data }) => {
      data.set(await this.read(address, data.length));
    });
    return segments;
  }

  /**
   * Reads the stable ranges again, correcting `contents`, until a whole pass agrees with it. In the last pass, up to
   * `liveWords` words may still differ, if they do not change from one read to the next.
   */
  async confirm({ segments, stable }: Contents, liveWords = 0): Promise<void> {
    let changed: number[] = [];
    let isSteady = true;
    for (let pass = 1; pass <= ATTEMPTS; pass++) {
      changed = [];
      await this.eachBlock("verifying", within(segments, stable), async (block) => {
        const found = await this.readExpecting(block);
        const words = differingWords(block, found);
        changed.push(...words);
        block.data.set(found);
        if (words.length > 0 && pass === ATTEMPTS) {
          isSteady &&= changed.length <= liveWords && (await this.settle(block));
        }
      });
      if (changed.length === 0) return;
    }
    if (!isSteady) {
      throw new TransferError(
        "verify-failed",
        `The memory keeps changing, first at byte ${hex(changed[0] ?? 0)}, so there is no image. ` +
          "End any editing, or put the processor in program mode, and upload again.",
      );
    }
    this.session.warnings.push(
      `The words at bytes ${changed.map(hex).join(", ")} changed while the processor was stopped, as a clock ` +
        "or an input does. The image holds their last values.",
    );
  }

  async writeAll(segments: readonly Segment[]): Promise<void> {
    await this.eachBlock("writing", segments, (block) => this.write(block));
  }

  /** Reads everything back. Only if the stable ranges agree does the program count as loaded. */
  async verify({ segments, stable }: Contents): Promise<void> {
    const live: string[] = [];
    await this.eachBlock("verifying", segments, async (block) => {
      const found = await this.repair(block);
      if (isSame(found.data, block.data)) return;
      const stablePart = (of: Segment): Buffer => Buffer.concat(within([of], stable).map(({ data }) => data));
      if (isSame(stablePart(found), stablePart(block))) {
        live.push(hex(block.address));
        return;
      }
      throw new TransferError(
        "verify-failed",
        `The block at byte ${hex(block.address)} does not read back as it was written. ` +
          "Check the memory module, its write protection and its battery.",
      );
    });
    if (live.length > 0) {
      this.session.warnings.push(
        `Data table words in the blocks at bytes ${live.join(", ")} did not keep the image's values. ` +
          "Inputs and clocks do that; check any presets there.",
      );
    }
    this.session.holds.memory = "loaded";
  }

  /** Corrects a block until two reads in a row agree. Returns false if they never do. */
  private async settle({ address, data }: Segment): Promise<boolean> {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const found = await this.read(address, data.length);
      if (isSame(found, data)) return true;
      data.set(found);
    }
    return false;
  }

  /** Writes a block again while it reads back wrong, and returns what it holds in the end. */
  private async repair(block: Segment): Promise<Segment> {
    for (let attempt = 1; ; attempt++) {
      const data = await this.readExpecting(block);
      if (isSame(data, block.data) || attempt === ATTEMPTS) return { address: block.address, data };
      await this.write(block);
    }
  }

  /** A read that differs is made once more, as the fault may lie in the read. */
  private async readExpecting({ address, data }: Segment): Promise<Uint8Array> {
    const found = await this.read(address, data.length);
    return isSame(found, data) ? found : this.read(address, data.length);
  }

  /** A write that may have been carried out is read back, and sent again only if it was not. */
  private async write({ address, data }: Segment): Promise<void> {
    const { sender, holds } = this.session;
    await this.session.beforeErasing();
    let inDoubt = false;
    await sender.retry(async () => {
      if (inDoubt && isSame(await this.readOnce(address, data.length), data)) return;
      await sender.once(this.access.write(address, data)).catch((error: unknown) => {
        inDoubt = mayHaveActed(error);
        if (inDoubt) holds.memory = "half-written";
        throw error;
      });
      holds.memory = "half-written";
    });
  }

  private async readOnce(address: number, size: number): Promise<Uint8Array> {
    const { renewal, session } = this;
    const now = performance.now();
    if (renewal && now >= renewal.dueAt) {
      await session.sender.once(renewal.command);
      renewal.dueAt = now + renewal.everyMs;
    }
    return (await session.sender.once(this.access.read(address, size))).data;
  }

  private async eachBlock(
    phase: TransferPhase,
    segments: readonly Segment[],
    handle: (block: Segment) => Promise<void>,
  ): Promise<void> {
    const total = totalBytes(segments);
    let done = 0;
    this.session.report({ phase, done, total });
    const { blockBytes } = this.access;
    const blocks = segments.flatMap((each) =>
      blocksOf(
        [each],
        typeof blockBytes === "number"
          ? Math.min(blockBytes, this.session.maxDataBytes)
          : blockBytes(each.address),
      ),
    );
    for (const block of blocks) {
      await handle(block);
      done += block.data.length;
      this.session.report({ phase, done, total });
    }
  }
}
