import type { FastifyBaseLogger } from "fastify";
import { refusalLog } from "./refusal-log.js";

/** A body or a stream message of more than this many bytes is large, and has to be admitted. */
export const LARGE_BYTES = 64 * 1024;
/** How much input of one client, or for one port, the gateway works on at a time. */
const BYTES_PER_OWNER = 4 * 1024 * 1024;
const BYTES_IN_ALL = 16 * BYTES_PER_OWNER;
/** No input counts for more than this, so that any three can be admitted together. */
const MOST_BYTES_COUNTED = Math.floor(BYTES_PER_OWNER / 3);
const WAIT_MS = 30_000;

/** One input's place in its owner's queue. */
export interface Ticket {
  readonly isAdmitted: boolean;
  /** Resolves to false if the input is refused, or is released before it was admitted. */
  readonly admitted: Promise<boolean>;
  /** Gives up the place. Calling it again does nothing. */
  release(): void;
}

interface Entry {
  readonly owner: string;
  readonly bytes: number;
  readonly ticket: Ticket;
  admit(): void;
}

/**
 * Bounds the memory that large inputs take. Each owner, which is a client or a port, has an allowance of its own,
 * so one owner's load does not block another. An input that does not fit waits behind its owner's earlier ones.
 */
export class Admission {
  /** Every input that is admitted or waiting, in order of arrival. */
  private readonly entries = new Set<Entry>();
  private admittedBytes = 0;
  private readonly logRefusal: (message: string) => void;

  constructor(log: FastifyBaseLogger) {
    this.logRefusal = refusalLog(log);
  }

  /** The input is refused at once if `maxWaiting` of the owner's inputs already wait, and otherwise after 30 s. */
  enter(owner: string, size: number, maxWaiting = Infinity): Ticket {
    const bytes = Math.min(size, MOST_BYTES_COUNTED);
    let settle = (_isAdmitted: boolean): void => undefined;
    const ticket = {
      isAdmitted: false,
      admitted: new Promise<boolean>((resolve) => {
        settle = resolve;
      }),
      release: (): void => {
        clearTimeout(timer);
        settle(false);
        if (!this.entries.delete(entry)) return;
        if (ticket.isAdmitted) this.admittedBytes -= bytes;
        this.admitWhatFits();
      },
    };
    const refuse = (): void => {
      this.logRefusal(`A large request was refused, because ${owner} already has too many under way.`);
      ticket.release();
    };
    const admit = (): void => {
      clearTimeout(timer);
      this.admittedBytes += bytes;
      ticket.isAdmitted = true;
      settle(true);
    };
    const timer = setTimeout(refuse, WAIT_MS).unref();
    const entry = { owner, bytes, ticket, admit };
    const waiting = [...this.entries].filter((other) => other.owner === owner && !other.ticket.isAdmitted);
    if (waiting.length >= maxWaiting) {
      refuse();
    } else {
      this.entries.add(entry);
      this.admitWhatFits();
    }
    return ticket;
  }

  private admitWhatFits(): void {
    const bytesByOwner = new Map<string, number>();
    for (const { owner, bytes, ticket, admit } of this.entries) {
      const ownerBytes = (bytesByOwner.get(owner) ?? 0) + bytes;
      bytesByOwner.set(owner, ownerBytes);
      const fits = ownerBytes <= BYTES_PER_OWNER && this.admittedBytes + bytes <= BYTES_IN_ALL;
      if (fits && !ticket.isAdmitted) admit();
    }
  }
}
