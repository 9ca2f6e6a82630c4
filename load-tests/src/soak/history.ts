// What happened in a run, as the checks see it. Times are of `performance.now()` in the run's own process.
import { Spells } from "./checks/spells.js";

/** Consecutive words from `word` on, or one bit of it (0 or 1). */
export interface Data {
  readonly station: string;
  readonly word: number;
  readonly bit?: number | undefined;
  readonly values: readonly number[];
}

export interface TimedData extends Data {
  readonly at: number;
}

/** A value that the gateway reported as good. */
export interface Reading extends Data {
  readonly askedAt: number;
  readonly answeredAt: number;
  /** The result's own timestamp. */
  readonly stampedAt: number;
  readonly maxAgeMs: number;
  /** Readings of one item of one subscription share this. */
  readonly stream?: string;
  /** How long its reply may have been on the way, if that is not TRANSIT_MS. */
  readonly transitMs?: number | undefined;
}

/** What the gateway says of a write. */
export interface Claim {
  readonly outcome: string;
  readonly elements: number;
}

/** No two writes give a word or a bit the same value, so that each execution can be traced to one. */
export interface Write extends Data {
  /** The items of a batch share this, and are listed in their order. */
  readonly request: number;
  /** Separate requests that one client sent in a row, without waiting, share this. */
  readonly sender?: number;
  readonly askedAt: number;
  /** None if the caller gave up or the gateway was killed; several if an Idempotency-Key was repeated. */
  readonly answers: (Claim & { readonly at: number })[];
  gaveUpAt?: number;
  /** After this it may not be sent. Known only for a request that is made once and needs one packet. */
  deadline?: number | undefined;
  /** A bridge's client sent it again on a new connection, so a first try that changed nothing has an entry too. */
  readonly isResent?: boolean;
}

export interface JournalWrite extends Data, Claim {
  readonly seq: number;
  /** The gateway stopped before it stored the outcome, and the next start made it `unknown`. */
  readonly isInterrupted?: boolean;
  /** The recipe that it belongs to, and where. */
  readonly startSeq?: number;
  readonly step?: string;
}

/** What an answer or a journal entry says of a recipe. */
export interface RecipeClaim {
  readonly outcome: string;
  readonly code?: string;
  readonly startSeq?: number;
  readonly verified?: boolean;
  readonly committed?: boolean | "unknown";
  readonly accepted?: true | null;
  readonly found?: unknown;
  readonly differences?: { index: number; element?: number; wanted: unknown; found: unknown }[];
}

/** A request that requires `idle`, verifies its items and commits. Its writes are also among all the others. */
export interface Recipe {
  readonly items: readonly Write[];
  readonly commit: readonly Write[];
  /** Whether it has `waitFor`. */
  readonly waits: boolean;
  readonly answers: (RecipeClaim & { readonly at: number })[];
}

export interface JournalRecipe extends RecipeClaim {
  readonly seq: number;
  /** The last write of its commit, which tells it from any other. */
  readonly strobe: Data;
  readonly itemsWritten?: number;
  readonly isInterrupted?: boolean;
}

/** A station's write to the gateway's table. Its serial number is the value, and rises with each. */
export interface PlcMessage {
  readonly station: string;
  readonly slot: number;
  readonly serial: number;
  readonly sentAt: number;
  acknowledgedAt?: number;
}

/** The slots of the gateway's table that one station writes to. */
export interface TableReading {
  readonly station: string;
  readonly serials: readonly number[];
  readonly askedAt: number;
  readonly answeredAt: number;
}

export interface MemorySample {
  readonly operations: number;
  readonly rss: number;
  readonly heapUsed: number;
}

/** A time in which something was wrong on purpose. */
export interface Disturbance {
  readonly kind: string;
  readonly from: number;
  to: number;
}

/** A time in which the config allowed no write to a station. */
export interface Ban {
  readonly station: string;
  readonly from: number;
  readonly to: number;
}

/** How a transfer left a station when its gateway was killed, and what the next gateway made of it. */
export interface CutTransfer {
  readonly station: string;
  readonly isStopped: boolean;
  readonly isHalfWritten: boolean;
  /** The station's `transferState`. */
  readonly reported: string | undefined;
  /** Whether a command that could start it was let through. */
  readonly wasStartSent: boolean;
}

export class History {
  /** From the simulator: whole words, whenever a station's table changed. */
  readonly held: TimedData[] = [];
  /** From the simulator: every write command that a station carried out. */
  readonly executions: TimedData[] = [];
  readonly readings: Reading[] = [];
  readonly writes: Write[] = [];
  readonly recipes: Recipe[] = [];
  /** For each guarded read, the parts that its good values are of. */
  readonly parts: { readonly station: string; readonly numbers: readonly number[] }[] = [];
  readonly messages: PlcMessage[] = [];
  readonly tableReadings: TableReading[] = [];
  readonly journalWrites: JournalWrite[] = [];
  readonly journalRecipes: JournalRecipe[] = [];
  readonly journalMessages: Pick<PlcMessage, "station" | "serial">[] = [];
  /** The seq of every journal entry that reached the MQTT consumer, in the order of arrival. */
  readonly published: number[] = [];
  readonly disturbances: Disturbance[] = [];
  readonly bans: Ban[] = [];
  readonly cutTransfers: CutTransfer[] = [];
  /** Values shown as good, each for as long as it stayed the same although its word kept changing. */
  readonly goodValues = new Spells();
  /** Ports and stations shown as up, each for as long as it was dead. */
  readonly upWhileDead = new Spells();
  /** Clients that a reload should have reached, each for as long as it had an old address's value or a removed key's access. */
  readonly outdated = new Spells();
  /** Gateway processes that the run has ended, by any signal. */
  kills = 0;
  /** Of the first gateway process, while it was under load. */
  readonly memory: MemorySample[] = [];
  /** Requests and subscriptions that were left waiting. */
  readonly hangs: string[] = [];
  /** Answers, log lines and exits that no fault of the line excuses. */
  readonly surprises: string[] = [];
  private readonly counts = new Map<string, number>();

  count(event: string, times = 1): void {
    this.counts.set(event, this.countOf(event) + times);
  }

  /** Whether a disturbance of one of these kinds has been in force at any time since then. */
  wasDisturbed(kinds: readonly string[], since: number): boolean {
    return this.disturbances.some(({ kind, to }) => to >= since && kinds.includes(kind));
  }

  countOf(event: string): number {
    return this.counts.get(event) ?? 0;
  }
}
