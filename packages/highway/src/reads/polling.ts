import type { Selection } from "@kf2/addressing";
import { inTurns, mapInSteps } from "@kf2/slicing";
import type { Channel } from "../channel/channel.js";
import type { Peer } from "../channel/peer.js";
import type { HasRoom, Source, Transaction } from "../channel/transaction.js";
import type { HighwayError } from "../errors.js";
import { shareLine } from "./fair-shares.js";
import { type IntervalStatus, PollClock } from "./poll-clock.js";
import { earliest, type PolledBlock } from "./poll-plan.js";
import { PolledArea } from "./polled-area.js";
import type { BlockResult, StationReader } from "./station-reader.js";
import {
  LONGEST_SLEEP_MS,
  type PolledItem,
  type PolledPiece,
  type ReadingsListener,
  type RefusedRead,
  type SubscribeOptions,
  Subscription,
} from "./subscription.js";

export interface PollingStatus {
  readonly items: number;
  readonly blocks: number;
  readonly intervals: IntervalStatus[];
}

/** The state of the search for the next block to read. */
interface Choice {
  readonly now: number;
  due?: { area: PolledArea; block: PolledBlock; turn: number };
  nextAt: number;
}

/** How long one call may go on planning further areas. Planning hundreds of full files at once takes over a second. */
const PLANNING_MS = 5;
/** One reply may serve 250,000 items. Handing it to all of them at once would stall the lines at every poll. */
const PIECES_PER_TURN = 5000;
/** While thousands of subscriptions come and go, dividing the line takes no more than this share of the time. */
const DIVIDING_TIME_SHARE = 0.05;

/** Polls all the subscriptions of one port, which are planned together. */
export class Polling implements Source {
  private readonly areas = new Map<string, PolledArea>();
  private readonly subscriptions = new Set<Subscription>();
  private readonly clock: PollClock;
  private timer: NodeJS.Timeout | undefined;
  private sequence = 0;
  /** Counts the times that the line has been divided between the subscriptions. */
  private division = 0;
  private isDivided = true;
  private divideAgainAt = 0;

  /** `onError` takes what a listener threw. */
  constructor(
    private readonly channel: Channel,
    private readonly onError: (error: unknown) => void,
  ) {
    this.clock = new PollClock(channel.costs.readOverheadBytes);
  }

  get isActive(): boolean {
    return this.areas.size > 0;
  }

  subscribe(
    reader: StationReader,
    selections: readonly Selection[],
    intervalMs: number,
    listener: ReadingsListener,
    { owners }: SubscribeOptions = {},
  ): () => void {
    const subscription = new Subscription(selections, {
      intervalMs,
      owners,
      limits: reader.limits,
      listener: (readings) => {
        try {
          listener(readings);
        } catch (error) {
          this.onError(error);
        }
      },
    });
    const outage = this.outage(reader.peer);
    const byArea = new Map<PolledArea, PolledItem[]>();
    for (const item of subscription.items) {
      const mismatch = reader.types.currentMismatch(item.selection.area, subscription.startedAt);
      const fault = outage ?? mismatch?.error ?? reader.refusals.recent(item);
      if (fault) item.fail(fault);
      else startFromCache(reader, item);
      const polled = this.areaOf(reader, item);
      const items = byArea.get(polled) ?? [];
      byArea.set(polled, items);
      items.push(item);
    }
    for (const [polled, items] of byArea) polled.add(subscription, items);
    // A new subscription has an equal share until the line is divided again.
    subscription.allowance = 1 / this.channel.costs.byteMs / (this.subscriptions.size + 1);
    if (selections.length > 0) this.subscriptions.add(subscription);
    this.isDivided = false;
    this.channel.wake();
    return () => {
      if (!this.subscriptions.delete(subscription)) return;
      subscription.close();
      this.isDivided = false;
      for (const polled of byArea.keys()) this.remove(polled, subscription);
    };
  }

  take(hasRoom: HasRoom): Transaction | undefined {
    clearTimeout(this.timer);
    const { due, nextAt, now } = this.choose(hasRoom);
    if (due) return this.transactionFor(due.area, due.block, now);
    const sleepMs = Math.min(Math.ceil(nextAt - now), LONGEST_SLEEP_MS);
    if (this.isActive) this.timer = setTimeout(() => this.channel.wake(), sleepMs);
    return undefined;
  }

  /** Turns every value bad, or those of one station. They are read again as soon as that is possible. */
  interrupt(error: HighwayError, peer?: Peer): void {
    for (const area of this.areas.values()) {
      if (!peer || area.reader.peer === peer) area.interrupt(error, this.sequence);
    }
  }

  /** Just after a flood of subscriptions, the blocks that there was no time to plan are not counted yet. */
  status(): PollingStatus {
    const now = performance.now();
    const areas = [...this.areas.values()];
    const blocks = areas.flatMap((area) => (mustWaitForPlan(area, now) ? [] : area.blocks()));
    return {
      items: areas.reduce((sum, { itemCount }) => sum + itemCount, 0),
      blocks: blocks.length,
      intervals: this.clock.intervals(new Set(blocks.flatMap(withParts).map(({ intervalMs }) => intervalMs))),
    };
  }

  close(): void {
    clearTimeout(this.timer);
  }

  /** Returns the reason why a station cannot be polled at present. */
  private outage(peer: Peer): HighwayError | undefined {
    return this.channel.outage() ?? peer.demotion;
  }

  private areaOf(reader: StationReader, item: PolledItem): PolledArea {
    const key = reader.keyOf(item.selection.area);
    const area = this.areas.get(key) ?? new PolledArea(reader, item.selection.area);
    this.areas.set(key, area);
    return area;
  }

  private remove(area: PolledArea, subscription: Subscription): void {
    area.remove(subscription);
    if (area.isEmpty) this.areas.delete(area.reader.keyOf(area.area));
    if (!this.isActive) clearTimeout(this.timer);
  }

  private choose(hasRoom: HasRoom): Choice {
    const choice: Choice = { now: performance.now(), nextAt: Number.POSITIVE_INFINITY };
    for (const area of this.areas.values()) {
      const { reader } = area;
      if (this.outage(reader.peer) || !hasRoom(reader.peer) || reader.isChecking(area.area)) continue;
      const mismatch = reader.types.currentMismatch(area.area, choice.now);
      if (mismatch) {
        if (area.outageError !== mismatch.error) area.interrupt(mismatch.error, this.sequence);
        choice.nextAt = Math.min(choice.nextAt, mismatch.until);
      } else if (mustWaitForPlan(area, choice.now)) {
        choice.nextAt = choice.now;
      } else {
        for (const block of area.blocks()) this.consider(choice, area, block);
        choice.nextAt = Math.min(choice.nextAt, area.replanAt);
      }
    }
    return choice;
  }

  private consider(choice: Choice, area: PolledArea, block: PolledBlock): void {
    const isDue = block.dueAt <= choice.now;
    // A second outstanding read of a block keeps the line full. More would fill the window if the station fell silent.
    const maySend = block.inFlight < (area.reader.peer.state === "up" ? 2 : 1);
    if (maySend && !isDue) choice.nextAt = Math.min(choice.nextAt, block.dueAt);
    block.isLate ||= choice.now - block.dueAt > block.intervalMs;
    if (!isDue && !block.isLate) return;
    const { turnMs, parts } = area.rateOf(block, this.divide());
    if (maySend && isDue) {
      const turn = this.clock.turnOf(block, turnMs);
      if (!choice.due || turn < choice.due.turn) choice.due = { area, block, turn };
    }
    for (const part of parts) this.consider(choice, area, part);
  }

  private divide(): number {
    if (this.isDivided) return this.division;
    const startedAt = performance.now();
    if (startedAt < this.divideAgainAt) return this.division;
    this.isDivided = true;
    shareLine(1 / this.channel.costs.byteMs, this.subscriptions);
    this.divideAgainAt = startedAt + (performance.now() - startedAt) / DIVIDING_TIME_SHARE;
    return ++this.division;
  }

  private transactionFor(polled: PolledArea, block: PolledBlock, now: number): Transaction {
    const { reader, area } = polled;
    const failBlock = (error: HighwayError): void => {
      for (const { item } of this.scheduleNext(block, performance.now())) item.fail(error);
    };
    const check = reader.typeCheck(area, failBlock);
    if (check) return check;
    const recipients = this.scheduleNext(block, now);
    const sequence = ++this.sequence;
    block.inFlight++;
    return reader.fetch(area, block, (result) => {
      const hasUnprovenAddress = "error" in result && block.members.some(({ item }) => item.state !== "good");
      const read = { sequence, askedAt: now, hasUnprovenAddress, failed: new Set<PolledItem>() };
      const handOut = (piece: PolledPiece): void => {
        if (sequence > polled.ignoreThrough) apply(polled, piece, read, result);
      };
      // The block counts as in flight until every piece has had the reply, so no backlog can grow.
      const finish = (): void => {
        if (read.failed.size > 0) polled.failMissing();
        block.inFlight--;
      };
      const handedOut = inTurns(mapInSteps(recipients, handOut, PIECES_PER_TURN));
      if (handedOut instanceof Promise) void handedOut.then(finish).then(() => this.channel.wake());
      else finish();
    });
  }

  /**
   * Schedules a block's next read, and returns the pieces that get this one. A piece with a slower interval than the
   * block's gets it only if it is due.
   */
  private scheduleNext(block: PolledBlock, now: number): PolledPiece[] {
    this.clock.advance(block, now);
    const recipients = block.members.filter(
      ({ item, dueAt }) =>
        item.subscription.intervalMs <= block.intervalMs || dueAt <= now + block.intervalMs / 2,
    );
    for (const piece of recipients) {
      const { intervalMs } = piece.item.subscription;
      // A piece that is slower than its block counts on from its own due time. Otherwise each wait for the block would
      // stretch its interval. A piece in the slow block of a missing address keeps its own interval too, so that it is
      // polled at that rate as soon as the address is back.
      const keepsOwnSchedule =
        intervalMs > block.intervalMs && piece.sequence > 0 && piece.dueAt + intervalMs > now;
      piece.dueAt = (keepsOwnSchedule ? piece.dueAt : block.dueAt - block.intervalMs) + intervalMs;
      piece.turn = block.turn;
    }
    for (const part of block.rate?.parts.flatMap(withParts) ?? []) {
      const { dueAt } = earliest(part.members);
      if (dueAt > part.dueAt) Object.assign(part, { dueAt, sentAt: now });
    }
    return recipients;
  }
}

function mustWaitForPlan(area: PolledArea, planningSince: number): boolean {
  return area.needsPlan && performance.now() - planningSince > PLANNING_MS;
}

function withParts(block: PolledBlock): PolledBlock[] {
  return [block, ...(block.rate?.parts.flatMap(withParts) ?? [])];
}

/** Fills a new item from the cache, so that a new subscriber to what is already polled costs the line nothing. */
function startFromCache(reader: StationReader, item: PolledItem): void {
  const { intervalMs } = item.subscription;
  for (const piece of item.polled) {
    const data = reader.cache.find(item.selection.area.key, piece, intervalMs);
    if (!data) continue;
    reader.fill(piece, data);
    piece.dueAt = data.receivedAt + intervalMs;
  }
}

/** Gives a piece the result of a read, unless it has already had that of a later one. */
function apply(
  area: PolledArea,
  piece: PolledPiece,
  read: RefusedRead & { sequence: number; failed: Set<PolledItem> },
  result: BlockResult<PolledItem>,
): void {
  if (piece.sequence > read.sequence) return;
  piece.sequence = read.sequence;
  const { item } = piece;
  if ("data" in result) {
    area.reader.fill(piece, result.data);
  } else if (!result.failed.has(item)) {
    Object.assign(piece, { dueAt: performance.now(), turn: undefined });
    item.subscription.markUncertain(item, result.error, read);
    area.replan();
  } else if (!read.failed.has(item)) {
    read.failed.add(item);
    item.fail(result.error);
  }
}
