import type { Selection } from "@kf2/addressing";
import type { Channel } from "../channel/channel.js";
import type { Peer } from "../channel/peer.js";
import type { HasRoom, Source, Transaction } from "../channel/transaction.js";
import { type HighwayError, queueFull } from "../errors.js";
import { type Waiter, WaitingRoom } from "../wait-queue.js";
import { AreaQueue } from "./area-queue.js";
import type { Block } from "./planner.js";
import type { BlockResult, StationReader } from "./station-reader.js";
import { type Piece, type Reading, Want } from "./want.js";

export interface ReadOptions {
  /** How old a cached value may be. Default 0: it comes from a command sent after this call. */
  readonly maxAgeMs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface ReadQueueOptions {
  readonly queueLimit: number;
  readonly timeoutMs: number;
  /** Why a read cannot wait for a station, if that is so. */
  refusal(peer: Peer): HighwayError | undefined;
  /** When a request that starts to wait now runs out of time. */
  deadline(): number;
}

/** Words or elements waiting to be read, over all requests. */
const MAX_WAITING_PIECES = 200_000;
/** The part of its timeout that a new request may expect to wait; the rest is margin. */
const WAIT_SHARE = 1 / 3;

/** One call of `read`. */
class Request {
  readonly readings: Reading[] = [];
  readonly open = new Set<ReadWant>();
  /** Pieces that no command has been sent for. */
  readonly unsent = new Set<Piece<ReadWant>>();
  waiter: (Waiter & { request: Request; resolve(readings: Reading[]): void }) | undefined;

  constructor(
    readonly reader: StationReader,
    readonly maxAgeMs: number,
    /** Someone who asks for one address wants to know whether it exists now. A longer list may rely on recent refusals. */
    readonly isList: boolean,
  ) {}
}

class ReadWant extends Want {
  constructor(
    readonly request: Request,
    selection: Selection,
    deliver: (reading: Reading) => void,
  ) {
    super(selection, request.reader.profile.maxReadWords, deliver);
  }
}

/** Single reads. All that wait are planned together, and requests take turns, so a long one delays no short one. */
export class ReadQueue implements Source {
  private readonly room = new WaitingRoom<NonNullable<Request["waiter"]>>();
  private readonly areas = new Map<string, AreaQueue<ReadWant>>();

  constructor(
    private readonly channel: Channel,
    private readonly options: ReadQueueOptions,
  ) {}

  get size(): number {
    return this.room.size;
  }

  read(reader: StationReader, selections: readonly Selection[], options: ReadOptions): Promise<Reading[]> {
    const request = new Request(reader, options.maxAgeMs ?? 0, selections.length > 1);
    for (const [index, selection] of selections.entries()) this.takeIn(request, selection, index);
    return this.enqueue(request, options);
  }

  private takeIn(request: Request, selection: Selection, index: number): void {
    const want: ReadWant = new ReadWant(request, selection, (reading) => this.deliver(want, index, reading));
    request.open.add(want);
    const missing = request.isList ? request.reader.refusals.recent(want) : undefined;
    if (missing) want.fail(missing);
    else for (const piece of want.pieces) if (!this.fillFromCache(piece)) request.unsent.add(piece);
  }

  private enqueue(request: Request, options: ReadOptions): Promise<Reading[]> {
    const { reader } = request;
    const refusal = request.open.size > 0 && (this.options.refusal(reader.peer) ?? this.overload(request));
    if (refusal) fail(request.open, refusal);
    if (request.open.size === 0) return Promise.resolve(request.readings);

    return new Promise((resolve) => {
      for (const want of request.open) {
        const queue = this.queueOf(want);
        for (const piece of want.pieces) if (request.unsent.has(piece)) queue.add(piece);
      }
      request.waiter = {
        request,
        resolve,
        peer: reader.peer,
        deadline: this.options.deadline(),
        signal: options.signal,
        fail: (error) => fail(request.open, this.channel.explain(error)),
      };
      this.room.enter(request.waiter);
      this.channel.wake();
    });
  }

  take(hasRoom: HasRoom): Transaction | undefined {
    for (const waiter of this.room) {
      if (waiter.request.unsent.size === 0 || !hasRoom(waiter.peer)) continue;
      for (const piece of waiter.request.unsent) {
        const transaction = this.transactionFor(piece);
        if (!transaction) continue;
        this.room.moveToBack(waiter);
        return transaction;
      }
    }
    return undefined;
  }

  evict(error: HighwayError, peer?: Peer): void {
    this.room.evict(error, peer);
  }

  private transactionFor(piece: Piece<ReadWant>): Transaction | undefined {
    const queue = this.queueOf(piece.want);
    const { reader, area } = queue;
    if (reader.isChecking(area)) return undefined;
    const failArea = (error: HighwayError): void =>
      fail(
        [...queue.pieces].map(({ want }) => want),
        error,
      );
    const check = reader.typeCheck(area, failArea);
    if (check) return check;
    const mismatch = reader.types.mismatch(area);
    if (mismatch) failArea(mismatch);
    const block = queue.takeBlock(piece);
    if (!block) return undefined;
    for (const member of block.members) member.want.request.unsent.delete(member);
    return reader.fetch(area, block, (result) => this.finish(queue, block, result));
  }

  private finish(
    queue: AreaQueue<ReadWant>,
    block: Block<Piece<ReadWant>>,
    result: BlockResult<ReadWant>,
  ): void {
    if ("error" in result) fail(result.failed, result.error);
    // A long read is given time for as long as it makes progress.
    const deadline = this.options.deadline();
    for (const piece of block.members) {
      const { request } = piece.want;
      if (!request.open.has(piece.want)) continue;
      if (request.waiter) request.waiter.deadline = deadline;
      if ("data" in result) {
        queue.reader.fill(piece, result.data);
      } else {
        request.unsent.add(piece);
        queue.add(piece);
      }
    }
    this.settleWaiting(queue, "error" in result);
    queue.inFlight.delete(block);
    this.dropIfIdle(queue);
  }

  /** A reply may also answer pieces that it was not sent for. */
  private settleWaiting(queue: AreaQueue<ReadWant>, wasRefused: boolean): void {
    for (const piece of queue.pieces) {
      const { want } = piece;
      const missing = wasRefused && want.request.isList && queue.reader.refusals.recent(want);
      if (missing) want.fail(missing);
      else if (this.fillFromCache(piece)) this.withdraw(piece);
    }
  }

  private fillFromCache(piece: Piece<ReadWant>): boolean {
    const { request, selection } = piece.want;
    const data =
      request.maxAgeMs > 0 && request.reader.cache.find(selection.area.key, piece, request.maxAgeMs);
    if (data) request.reader.fill(piece, data);
    return Boolean(data);
  }

  private deliver(want: ReadWant, index: number, reading: Reading): void {
    const { request } = want;
    if (!request.open.delete(want)) return;
    request.readings[index] = reading;
    for (const piece of want.pieces) this.withdraw(piece);
    if (request.open.size > 0 || !request.waiter) return;
    this.room.leave(request.waiter);
    request.waiter.resolve(request.readings);
  }

  private withdraw(piece: Piece<ReadWant>): void {
    const { request } = piece.want;
    if (!request.unsent.delete(piece) || !request.waiter) return;
    const queue = this.queueOf(piece.want);
    queue.remove(piece);
    this.dropIfIdle(queue);
  }

  private queueOf({ request: { reader }, selection: { area } }: ReadWant): AreaQueue<ReadWant> {
    const key = reader.keyOf(area);
    const queue = this.areas.get(key) ?? new AreaQueue(reader, area);
    this.areas.set(key, queue);
    return queue;
  }

  private dropIfIdle(queue: AreaQueue<ReadWant>): void {
    const key = queue.reader.keyOf(queue.area);
    if (queue.isIdle && this.areas.get(key) === queue) this.areas.delete(key);
  }

  /** Refuses at once what could only time out. Each waiting request gets one command before a new one has its turn. */
  private overload(request: Request): HighwayError | undefined {
    const { queueLimit, timeoutMs } = this.options;
    const { byteMs } = this.channel.costs;
    const queues = [...this.areas.values()];
    const pieces = queues.reduce((sum, queue) => sum + queue.pieces.size, request.unsent.size);
    if (this.room.size >= queueLimit || (this.room.size > 0 && pieces > MAX_WAITING_PIECES)) {
      return queueFull(`${this.room.size} reads are already waiting for this line.`, 1000);
    }
    const backlog = queues.flatMap((queue) => queue.backlog());
    const backlogMs = backlog.reduce((sum, bytes) => sum + bytes * byteMs, 0);
    const waitMs = backlogMs * Math.min(1, this.room.size / Math.max(1, backlog.length));
    if (waitMs <= timeoutMs * WAIT_SHARE) return undefined;
    return queueFull(`The line already has ${(backlogMs / 1000).toFixed(1)} s of reads waiting.`, waitMs);
  }
}

function fail(wants: Iterable<ReadWant>, error: HighwayError): void {
  for (const want of new Set(wants)) want.fail(error);
}
