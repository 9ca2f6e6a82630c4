import { type MachineParts, NEVER } from "../machine.js";
import type { Outgoing } from "../user.js";

/** After waiting on an inactive slave, the master leaves them all alone for this many times as long: 5% of the line. */
const REST_FACTOR = 19;
/** The wait for an inactive slave before any slave has answered. It allows for a radio with 500 ms each way. */
const FIRST_PROBE_MS = 1500;
/** Later waits are this margin plus a multiple of the slowest recent answer. */
const PROBE_MARGIN_MS = 250;
const PROBE_FACTOR = 3;
/** Lets one slow answer be forgotten over a few hundred quick ones. */
const SLOWEST_DECAY = 0.99;
/** Slaves that owe a reply get this many polls for each one of the plain cycle. */
const FAVOURED_POLLS = 3;
/** The line counts as busy for this long after it carried a message. */
const BUSY_MS = 2000;
/** Tries that each take longer than this are spread out, so that other slaves have the line in between. */
const LONG_WAIT_MS = 1000;

interface Entry {
  readonly number: number;
  listed: boolean;
  active: boolean;
  /** Timeouts since its last answer that count against it. */
  misses: number;
  /** Its latest timeout, unless it has answered since. */
  doubt?: { answersBefore: number } | undefined;
  /** When the last poll or message that timed out had left the line. */
  unansweredAt?: number | undefined;
  /** The time that the slave's slowest recent answer took. */
  slowestMs: number;
  /** When the slave last had nothing to send. */
  emptyAt: number;
  /** When a poll last timed out, unless it has answered since. */
  pollMissedAt?: number | undefined;
  /** A late answer may have been its own, so its next poll is due at once and gets the full wait. */
  mayBeSlow?: boolean;
  /** Set while it waits for its next try, which is not made before this time. */
  asideUntil?: number | undefined;
  /** The sequence number of the slave's last poll. The slave with the lowest is polled next. */
  turn: number;
}

/** A poll or message that got no answer. */
interface Miss {
  slave: number;
  sent: "poll" | "packet";
  sentAt: number;
  isHasty: boolean;
}

function longestWaiting(entries: readonly Entry[]): Entry | undefined {
  return entries.reduce<Entry | undefined>(
    (best, entry) => (best && best.turn <= entry.turn ? best : entry),
    undefined,
  );
}

/** What a master knows of its slaves: who is alive, whom to poll next, and how long to wait. */
export class Roster {
  private readonly entries = new Map<number, Entry>();
  private turns = 0;
  private answers = 0;
  private favouredInARow = 0;
  private probeAt = 0;
  private busyUntil = 0;
  private slowestMs: number | undefined;

  constructor(private readonly parts: MachineParts<Outgoing>) {
    this.relist();
  }

  /** Takes the slaves to poll from the settings. What is known of each is kept. */
  relist(): void {
    const { slaves = [] } = this.parts.settings;
    for (const slave of slaves) this.entry(slave);
    for (const entry of this.entries.values()) entry.listed = slaves.includes(entry.number);
  }

  isActive(slave: number): boolean {
    return this.entry(slave).active;
  }

  /** A listed slave that has neither answered nor yet missed enough to count as dead. */
  isUnproven(slave: number): boolean {
    const { listed, active, misses } = this.entry(slave);
    return listed && !active && misses < this.parts.settings.attemptLimit;
  }

  /** True if a message for this slave would only take time from the live ones. Polls will find it when it returns. */
  shuns(slave: number, now: number): boolean {
    const { listed, misses } = this.entry(slave);
    const dead = listed && misses >= this.parts.settings.attemptLimit;
    return dead && now < this.busyUntil && this.select((entry) => entry.active).length > 0;
  }

  /** How long to wait for a slave's answer. A hasty wait is used only while another slave could have the line. */
  waitFor(slave: number, needsTime: boolean): { timeoutMs: number; isHasty: boolean } {
    const { learnsTimeouts } = this.parts.settings;
    const { active, slowestMs } = this.entry(slave);
    const timeoutMs = this.timeoutMs(slave);
    if (!learnsTimeouts || !this.witnesses().some(({ number }) => number !== slave))
      return { timeoutMs, isHasty: false };
    if (!active) return { timeoutMs, isHasty: true };
    const learnedMs = needsTime ? timeoutMs : Math.min(PROBE_MARGIN_MS + PROBE_FACTOR * slowestMs, timeoutMs);
    return { timeoutMs: learnedMs, isHasty: learnedMs < timeoutMs };
  }

  /**
   * Leaves a live slave that has cost a long wait alone while others owe replies, for as long again at most. It loses
   * none of its tries. Returns false if it is to be tried again at once.
   */
  setAside({ slave, sentAt }: Miss, now: number): boolean {
    const entry = this.entry(slave);
    const waitedMs = now - sentAt;
    const hasOthers = this.witnesses().some(({ active }) => active);
    if (!entry.listed || !entry.active || waitedMs < LONG_WAIT_MS || !hasOthers) return false;
    entry.asideUntil = now + waitedMs;
    return true;
  }

  /** True until a slave that was set aside has answered or has been given up. */
  isSetAside(slave: number): boolean {
    const entry = this.entries.get(slave);
    return entry?.asideUntil !== undefined && entry.listed && entry.active;
  }

  /** The slave whose turn it is to show that the line works. */
  takeWitness(): number | undefined {
    const entry = longestWaiting(this.witnesses());
    if (entry) entry.turn = ++this.turns;
    return entry?.number;
  }

  /** A poll that had left the line at `at` got an EOT. */
  hadNothing(slave: number, at: number): void {
    this.entry(slave).emptyAt = at;
  }

  /** Nobody waits for a slave that has been given up. */
  unpolledMs(slave: number, now: number): number {
    const { active, emptyAt } = this.entry(slave);
    return active ? Math.max(0, now - emptyAt) : 0;
  }

  isDeserted(): boolean {
    const listed = this.select((entry) => entry.listed);
    return listed.length > 0 && listed.every(({ doubt }) => doubt);
  }

  carriedMessage(now: number): void {
    this.busyUntil = now + BUSY_MS;
  }

  answered(slave: number, afterMs: number): void {
    const entry = this.entry(slave);
    Object.assign(entry, {
      active: true,
      misses: 0,
      doubt: undefined,
      pollMissedAt: undefined,
      mayBeSlow: false,
      asideUntil: undefined,
    });
    entry.slowestMs = Math.max(afterMs, entry.slowestMs * SLOWEST_DECAY);
    this.answers++;
    this.slowestMs = Math.max(afterMs, (this.slowestMs ?? 0) * SLOWEST_DECAY);
  }

  missed({ slave, sent, sentAt, isHasty }: Miss, now: number): void {
    const entry = this.entry(slave);
    // If nobody has answered since its last timeout, the whole line may have stalled.
    const isExcused = isHasty && entry.active && entry.doubt?.answersBefore === this.answers;
    if (!isExcused) entry.misses++;
    entry.doubt = { answersBefore: this.answers };
    entry.unansweredAt = sentAt;
    entry.mayBeSlow = false;
    // The others could send nothing during the wait, which must not make the line look idle.
    if (sentAt < this.busyUntil && now - sentAt >= LONG_WAIT_MS) this.busyUntil += now - sentAt;
    if (sent === "poll") entry.pollMissedAt = now;
    if (!entry.active) {
      this.probeAt = now + REST_FACTOR * this.timeoutMs(slave);
    } else if (entry.misses >= this.parts.settings.attemptLimit) {
      entry.active = false;
      this.parts.counters.slavesLost++;
    }
  }

  /** An EOT has no address: one that answers nothing may be from any slave that was given up on just now. */
  heardLateEot(now: number): void {
    for (const entry of this.select(({ active }) => !active)) {
      entry.mayBeSlow ||= now - (entry.pollMissedAt ?? -NEVER) < this.parts.settings.ackTimeoutMs;
    }
  }

  /** An answer to nothing means that a recent wait was too short, so the next ones allow for it. */
  heardLateAnswer(now: number): void {
    for (const entry of this.entries.values()) {
      const afterMs = now - (entry.unansweredAt ?? -NEVER);
      if (afterMs < this.parts.settings.ackTimeoutMs) entry.slowestMs = Math.max(entry.slowestMs, afterMs);
    }
  }

  /**
   * A slave's packet has no STN, but its SRC or (through a KF2) its DST names the slave. Returns that
   * slave if it is not the one just polled but one whose answer to a poll is overdue.
   */
  lateSender(message: Uint8Array, polled: number): number | undefined {
    const named = [...message.subarray(0, 2)];
    if (named.includes(polled)) return undefined;
    return named.findLast((slave) => this.entries.get(slave)?.pollMissedAt !== undefined);
  }

  /** Tries every inactive slave again, because its failures before an outage say nothing about it now. */
  pardon(): void {
    for (const entry of this.entries.values()) entry.misses = 0;
  }

  awaitsReply(): boolean {
    return this.owing().length > 0;
  }

  nextToPoll(now: number): number | undefined {
    const isLineWanted = this.owing().some(({ doubt }) => !doubt);
    const isDue = ({ asideUntil = now }: Entry): boolean => asideUntil <= now || !isLineWanted;
    const favoured =
      this.favouredInARow < FAVOURED_POLLS ? longestWaiting(this.owing().filter(isDue)) : undefined;
    this.favouredInARow = favoured ? this.favouredInARow + 1 : 0;
    const entry = favoured ?? longestWaiting(this.cycle(now).filter(isDue));
    if (entry) entry.turn = ++this.turns;
    return entry?.number;
  }

  private witnesses(): Entry[] {
    return this.select(({ listed, doubt }) => listed && !doubt);
  }

  private timeoutMs(slave: number): number {
    const { ackTimeoutMs, pollTimeoutMs } = this.parts.settings;
    const { active, mayBeSlow } = this.entry(slave);
    if (active) return ackTimeoutMs;
    const learned =
      this.slowestMs === undefined ? FIRST_PROBE_MS : PROBE_MARGIN_MS + PROBE_FACTOR * this.slowestMs;
    return pollTimeoutMs ?? (mayBeSlow ? ackTimeoutMs : Math.min(learned, ackTimeoutMs));
  }

  private owing(): Entry[] {
    return this.select(({ active, number }) => active && this.parts.user.owesReply(number));
  }

  private cycle(now: number): Entry[] {
    const listed = this.select((entry) => entry.listed);
    const mayProbe = now >= this.probeAt || !listed.some((entry) => entry.active);
    const due = listed.filter((entry) => entry.active || entry.misses === 0 || entry.mayBeSlow || mayProbe);
    return [...due, ...this.owing()];
  }

  private select(test: (entry: Entry) => boolean): Entry[] {
    return [...this.entries.values()].filter(test);
  }

  private entry(number: number): Entry {
    let entry = this.entries.get(number);
    if (!entry) {
      const listed = this.parts.settings.slaves?.includes(number) ?? false;
      entry = { number, listed, active: false, misses: 0, slowestMs: 0, emptyAt: -NEVER, turn: 0 };
      this.entries.set(number, entry);
    }
    return entry;
  }
}
