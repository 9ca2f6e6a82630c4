import {
  type Area,
  type As,
  type Dialect,
  type Family,
  type PreparedWrite,
  prepareWrite,
  type Selection,
  type SelectOptions,
  select,
  WritableRanges,
} from "@kf2/addressing";
import { type Command, commands, judgeWrite, type StationStatus } from "@kf2/pccc-commands";
import { Peer, type StationState } from "../channel/peer.js";
import { callOf } from "../channel/transaction.js";
import { HighwayError } from "../errors.js";
import { PROFILES } from "../families/index.js";
import { limitedTo, type ProfileSettings } from "../families/profile.js";
import { longBitRefusal, masksLongFile } from "../families/slc.js";
import type { Reading } from "../reads/item.js";
import type { ReadOptions } from "../reads/read-queue.js";
import type { StationReader } from "../reads/station-reader.js";
import type { ReadingsListener, SubscribeOptions } from "../reads/subscription.js";
import type { Scheduler } from "../scheduling/scheduler.js";
import { StationWriter, type WriteOptions, type WriteResult } from "../writes/station-writer.js";
import { familyMismatch } from "./identity.js";
import { Node, type RunOptions } from "./node.js";

export interface StationOptions extends Dialect, ProfileSettings {
  readonly name: string;
  /** The wire value of the station's number, such as 0o11 for station 011. */
  readonly number: number;
  /** Nothing is writable unless this covers it. */
  readonly writable?: readonly string[] | undefined;
  /** Allows mode changes, transfers, module settings, physical access and raw commands. */
  readonly programmable?: boolean | undefined;
  /** In half-duplex, the slave through which the station is reached. */
  readonly via?: number | undefined;
  /** For a PLC-4, which controller of the loop it is, from 1 to 8. The default is 1. */
  readonly controller?: number | undefined;
}

/** A station's diagnostic status, and when it came, in milliseconds since 1970. */
export interface StatusReport {
  readonly status: StationStatus;
  readonly timestamp: number;
}

/** The options that decide what goes on the wire. The type makes sure that a new one is not left out. */
const IDENTITY = Object.keys({
  name: 0,
  number: 0,
  family: 0,
  via: 0,
  controller: 0,
  floatOrder: 0,
  addressing: 0,
  protectedWrites: 0,
  model: 0,
} satisfies Record<
  Exclude<keyof StationOptions, "writable" | "programmable">,
  0
>) as (keyof StationOptions)[];

const MAX_PARSED_ADDRESSES = 1024;

function programMarks({ model, mode, details }: StationStatus): string {
  return [model, mode, details?.lastEdit, details?.dataFiles].join();
}

/** A configured controller. */
export class Station extends Node {
  readonly name: string;
  readonly family: Family;
  private report: StatusReport | undefined;
  private settings: StationOptions;
  private writable: WritableRanges;
  private readonly reader: StationReader;
  private readonly writer: StationWriter;
  /** Caches parsed addresses, because clients ask for the same ones again and again. */
  private readonly parsed = new Map<string, Selection>();
  private readonly jobStates = new Map<new () => object, object>();

  /** Returns the station's one instance of a class, in which a higher layer keeps the state of its jobs. */
  static stateOf<State extends object>(station: Station, kind: new () => State): State {
    if (!station.jobStates.has(kind)) station.jobStates.set(kind, new kind());
    return station.jobStates.get(kind) as State;
  }

  constructor(scheduler: Scheduler, options: StationOptions) {
    const peer = new Peer(options.number, options);
    super(scheduler, peer, scheduler.channel.maxDataBytesFor?.(options));
    this.settings = options;
    this.name = options.name;
    this.family = options.family;
    this.writable = new WritableRanges(options, options.writable ?? []);
    this.reader = scheduler.createReader(
      peer,
      limitedTo(this.maxDataBytes, PROFILES[options.family](options)),
    );
    this.writer = new StationWriter(scheduler, this.reader);
    scheduler.addStation({
      peer,
      interrupt: (error) => {
        this.writer.interrupt(error);
        this.reader.forget();
      },
      waitingWrites: () => this.writer.waiting,
    });
  }

  get options(): StationOptions {
    return this.settings;
  }

  get state(): StationState {
    return this.peer.state;
  }

  /** The reason why the station is demoted, while it is. Otherwise this is its `warning`. */
  get detail(): string | undefined {
    return this.peer.demotion?.message ?? this.warning;
  }

  /** Set while the station reports another family than the configured one. Its commands are sent all the same. */
  get warning(): string | undefined {
    return this.peer.mismatch;
  }

  /** The latest status that the station told the heartbeat or a caller. It is kept through outages. */
  get lastStatus(): StatusReport | undefined {
    return this.report;
  }

  /** The port calls this with each status that the station reports. */
  noteStatus(status: StationStatus): StatusReport {
    this.peer.mismatch = familyMismatch(this.label, this.family, status, this.scheduler.channel.ownNumber);
    // Files are created and deleted at a programming terminal, and such an edit changes these parts of the status.
    if (this.report && programMarks(this.report.status) !== programMarks(status)) this.reader.types.forget();
    this.report = { status, timestamp: Date.now() };
    return this.report;
  }

  /** The port calls this to apply new options. Returns false if more than `writable` and `programmable` differs. */
  adopt(options: StationOptions): boolean {
    if (!IDENTITY.every((key) => options[key] === this.settings[key])) return false;
    this.writable = new WritableRanges(options, options.writable ?? []);
    this.settings = options;
    return true;
  }

  /** Parses an address for `read` or `subscribe`. Throws AddressError. */
  select(address: string, options?: SelectOptions): Selection {
    if (options?.count !== undefined || options?.as !== undefined)
      return select(this.options, address, options);
    let selection = this.parsed.get(address);
    if (!selection) {
      selection = select(this.options, address);
      if (this.parsed.size >= MAX_PARSED_ADDRESSES) this.parsed.clear();
      this.parsed.set(address, selection);
    }
    return selection;
  }

  /** Gives a good or a bad reading for each selection, in the same order. It never rejects. */
  read(selections: readonly Selection[], options: ReadOptions = {}): Promise<Reading[]> {
    const [first] = selections;
    const cached = first && selections.length === 1 && this.reader.cached(first, options.maxAgeMs ?? 0);
    return cached ? Promise.resolve([cached]) : this.scheduler.reads.read(this.reader, selections, options);
  }

  /** Reads the bytes of a few words for housekeeping. The read is `passive`, in the background, and skips the cache. */
  async glance(address: string, words: number): Promise<Uint8Array> {
    const { area, ranges } = this.select(address);
    const call = this.reader.profile.read(area, ranges[0]?.start ?? 0, words);
    return (await this.scheduler.send(this.peer, call, { lane: "job", passive: true })).data;
  }

  /** Returns the same station as a node, for which no permission is checked. */
  asNode(): Node {
    return new Node(this.scheduler, this.peer, this.maxDataBytes);
  }

  /** Polls until the returned function is called, through outages too. */
  subscribe(
    selections: readonly Selection[],
    intervalMs: number,
    listener: ReadingsListener,
    options?: SubscribeOptions,
  ): () => void {
    if (!(intervalMs >= 1)) throw new RangeError(`intervalMs must be at least 1, not ${intervalMs}`);
    const unsubscribe = this.scheduler.polling.subscribe(
      this.reader,
      selections,
      intervalMs,
      listener,
      options,
    );
    this.scheduler.keepCall();
    return unsubscribe;
  }

  /** Checks a write without sending anything. Throws AddressError, ValueError, or HighwayError `not-allowed`. */
  prepareWrite(address: string, value: unknown, options?: { as?: As | undefined }): PreparedWrite {
    return this.permitWrite(prepareWrite(this.options, address, value, options));
  }

  /** Reports a failure in its result. It rejects only for a write that `prepareWrite` would refuse. */
  async write(write: PreparedWrite, options: WriteOptions = {}): Promise<WriteResult> {
    return this.writer.write(this.permitWrite(write), options);
  }

  /** Returns how many words one write command can carry, starting at word `start` of an area. */
  maxWriteWords(area: Area, start: number): number {
    return this.reader.profile.maxWriteWords(area, start);
  }

  /** Throws HighwayError `not-allowed` unless the station is `programmable`. */
  requireProgrammable(what: string): void {
    if (this.options.programmable) return;
    const fix = "Set `programmable: true` for it in the configuration, if that is intended.";
    throw new HighwayError("not-allowed", `${what} is not allowed on station ${this.label}. ${fix}`);
  }

  /** Throws what `run` would throw for a command that the station's settings forbid. Returns the files that it writes. */
  permit<Request>(command: Command<Request>, request: Request): readonly Area[] {
    if (!command.families.includes(this.family)) {
      const detail = `${command.name} is for ${command.families.join(", ")}; station ${this.label} is a ${this.family}.`;
      throw new HighwayError("unsupported", detail);
    }
    if (command.effect === "program") {
      this.requireProgrammable(command.name);
      return [];
    }
    const verdict = judgeWrite(command, request, this.options, this.writable);
    if (!verdict.allowed) throw new HighwayError("not-allowed", `Station ${this.label}: ${verdict.reason}`);
    if (command.name === commands.slcMaskedWrite.name && masksLongFile(request as { address: Uint8Array })) {
      throw longBitRefusal("The address");
    }
    return verdict.verify;
  }

  /**
   * Sends a command as a node does, but within `writable` and `programmable`, and in order with the station's writes.
   */
  override async run<Request, Reply>(
    command: Command<Request, Reply>,
    request: Request,
    options: RunOptions = {},
  ): Promise<Reply> {
    const areas = this.permit(command, request);
    if (command.effect === "read") return super.run(command, request, options);
    const call = callOf(command, request);
    try {
      if (options.background && areas.length === 0) return await super.run(command, request, options);
      return await this.writer.runInOrder(areas, options, (send) => send(call));
    } finally {
      if (command.effect === "program") this.reader.forget();
      else this.reader.cache.clear();
    }
  }

  /** Returns the write, or throws HighwayError if the station's settings forbid it. */
  permitWrite(write: PreparedWrite): PreparedWrite {
    if (write.area.fileType === "L" && write.steps.some(({ kind }) => kind !== "words")) {
      throw longBitRefusal(write.address);
    }
    if (write.area.family === this.family && this.writable.allows(write)) return write;
    const extent = write.elements > 1 ? ` with ${write.elements} values` : "";
    const listed = this.options.writable?.length ? `only ${this.options.writable.join(", ")}` : "nothing";
    const detail =
      `${write.address}${extent} is not writable: station ${this.label} allows ${listed}. ` +
      "Add the range to the station's `writable` list, if that is intended.";
    throw new HighwayError("not-allowed", detail);
  }
}
