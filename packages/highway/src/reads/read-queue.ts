import type { Selection } from "@kf2/addressing";
import type { Channel } from "../channel/channel.js";
import type { Peer } from "../channel/peer.js";
import type { HasRoom, Source, Transaction } from "../channel/transaction.js";
import { type HighwayError, queueFull } from "../errors.js";
import { type Waiter, WaitQueue } from "../wait-queue.js";
import { AreaQueue } from "./area-queue.js";
import { Item, type Piece, type Reading } from "./item.js";
import type { Block } from "./planner.js";
import type { BlockResult, StationReader } from "./station-reader.js";

export interface ReadOptions {
  /** How old a cached value may be. With the default of 0, the value comes from a command sent after this call. */
  readonly maxAgeMs?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface ReadQueueOptions {
  readonly queueLimit: number;
  readonly timeoutMs: number;
  /** Returns the reason why a read cannot be queued for a station, if there is one. */
  refusal(peer: Peer): HighwayError | undefined;
  /** Returns the deadline of a request that starts to wait now. */
  deadline(): number;
}

/** The most words or elements that may wait to be read, over all requests. */
const MAX_WAITING_PIECES = 200_000;
/** A request is refused if it would wait for more than this share of its timeout. The rest is margin. */
const WAIT_SHARE = 1 / 3;

/** One call of `read`. */
class Request {
  readonly readings: Reading[] = [];
  readonly open = new Set<RequestedItem>();
  /** The pieces for which no command has been sent yet. */
  readonly unsent = new Set<Piece<RequestedItem>>();
  waiter: (Waiter & { request: Request; resolve(readings: Reading[]): void }) | undefined;

  constructor(
    readonly reader: StationReader,
    readonly maxAgeMs: number,
    /** A list of addresses may be answered from recent refusals. A single address is always asked for again. */
    readonly isList: boolean,
  ) {}
}

class RequestedItem extends Item {
  constructor(
    readonly request: Request,
    selection: Selection,
    deliver: (reading: Reading) => void,
  ) {
    super(selection, request.reader.profile.maxReadWords, deliver);
  }
}

/**
 * Holds single reads. All that wait are planned together, and requests take turns, so a long one delays no short one.
 */
export class ReadQueue implements Source {
  private readonly waiting = new WaitQueue<NonNullable<Request["waiter"]>>();
  private readonly areas = new Map<string, AreaQueue<RequestedItem>>();

  constructor(
    private readonly channel: Channel,
    private readonly options: ReadQueueOptions,
  ) {}

  get size(): number {
    return this.waiting.size;
  }

  read(reader: StationReader, selections: readonly Selection[], options: ReadOptions): Promise<Reading[]> {
    const request = new Request(reader, options.maxAgeMs ?? 0, selections.length > 1);
    for (const [index, selection] of selections.entries()) this.addItem(request, selection, index);
    return this.enqueue(request, options);
  }

  private addItem(request: Request, selection: Selection, index: number): void {
    const item: RequestedItem = new RequestedItem(request, selection, (reading) =>
      this.deliver(item, index, reading),
    );
    request.open.add(item);
    const missing = request.isList ? request.reader.refusals.recent(item) : undefined;
    if (missing) item.fail(missing);
    else for (const piece of item.pieces) if (!this.fillFromCache(piece)) request.unsent.add(piece);
  }

  private enqueue(request: Request, options: ReadOptions): Promise<Reading[]> {
    const { reader } = request;
    const refusal = request.open.size > 0 && (this.options.refusal(reader.peer) ?? this.overload(request));
    if (refusal) fail(request.open, refusal);
    if (request.open.size === 0) return Promise.resolve(request.readings);

    return new Promise((resolve) => {
      for (const item of request.open) {
        const queue = this.queueOf(item);
        for (const piece of item.pieces) if (request.unsent.has(piece)) queue.add(piece);
      }
      request.waiter = {
        request,
        resolve,
        peer: reader.peer,
        deadline: this.options.deadline(),
        signal: options.signal,
        fail: (error) => fail(request.open, this.channel.explain(error)),
      };
      this.waiting.add(request.waiter);
      this.channel.wake();
    });
  }

  take(hasRoom: HasRoom): Transaction | undefined {
    for (const waiter of this.waiting) {
      if (waiter.request.unsent.size === 0 || !hasRoom(waiter.peer)) continue;
      for (const piece of waiter.request.unsent) {
        const transaction = this.transactionFor(piece);
        if (!transaction) continue;
        this.waiting.moveToBack(waiter);
        return transaction;
      }
    }
    return undefined;
  }

  failWaiting(error: HighwayError, peer?: Peer): void {
    this.waiting.failWaiting(error, peer);
  }

  private transactionFor(piece: Piece<RequestedItem>): Transaction | undefined {
    const queue = this.queueOf(piece.item);
    const { reader, area } = queue;
    if (reader.isChecking(area)) return undefined;
    const failArea = (error: HighwayError): void =>
      fail(
        [...queue.pieces].map(({ item }) => item),
        error,
      );
    const check = reader.typeCheck(area, failArea);
    if (check) return check;
    const mismatch = reader.types.mismatch(area);
    if (mismatch) failArea(mismatch);
    const block = queue.takeBlock(piece);
    if (!block) return undefined;
    for (const member of block.members) member.item.request.unsent.delete(member);
    return reader.fetch(area, block, (result) => this.finish(queue, block, result));
  }

  private finish(
    queue: AreaQueue<RequestedItem>,
    block: Block<Piece<RequestedItem>>,
    result: BlockResult<RequestedItem>,
  ): void {
    if ("error" in result) fail(result.failed, result.error);
    // A long read is given time for as long as it makes progress.
    const deadline = this.options.deadline();
    for (const piece of block.members) {
      const { request } = piece.item;
      if (!request.open.has(piece.item)) continue;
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

  /** Settles the waiting pieces that a reply has answered, although it was not sent for them. */
  private settleWaiting(queue: AreaQueue<RequestedItem>, wasRefused: boolean): void {
    for (const piece of queue.pieces) {
      const { item } = piece;
      const missing = wasRefused && item.request.isList && queue.reader.refusals.recent(item);
      if (missing) item.fail(missing);
      else if (this.fillFromCache(piece)) this.withdraw(piece);
    }
  }

  private fillFromCache(piece: Piece<RequestedItem>): boolean {
    const { request, selection } = piece.item;
    const data =
      request.maxAgeMs > 0 && request.reader.cache.find(selection.area.key, piece, request.maxAgeMs);
    if (data) request.reader.fill(piece, data);
    return Boolean(data);
  }

  private deliver(item: RequestedItem, index: number, reading: Reading): void {
    const { request } = item;
    if (!request.open.delete(item)) return;
    request.readings[index] = reading;
    for (const piece of item.pieces) this.withdraw(piece);
    if (request.open.size > 0 || !request.waiter) return;
    this.waiting.remove(request.waiter);
    request.waiter.resolve(request.readings);
  }

  private withdraw(piece: Piece<RequestedItem>): void {
    const { request } = piece.item;
    if (!request.unsent.delete(piece) || !request.waiter) return;
    const queue = this.queueOf(piece.item);
    queue.remove(piece);
    this.dropIfIdle(queue);
  }

  private queueOf({ request: { reader }, selection: { area } }: RequestedItem): AreaQueue<RequestedItem> {
    const key = reader.keyOf(area);
    const queue = this.areas.get(key) ?? new AreaQueue(reader, area);
    this.areas.set(key, queue);
    return queue;
  }

  private dropIfIdle(queue: AreaQueue<RequestedItem>): void {
    const key = queue.reader.keyOf(queue.area);
    if (queue.isIdle && this.areas.get(key) === queue) this.areas.delete(key);
  }

  /**
   * Returns an error for a request that could only time out. It assumes that each waiting request gets one command
   * before the new one has its turn.
   */
  private overload(request: Request): HighwayError | undefined {
    const { queueLimit, timeoutMs } = this.options;
    const { byteMs } = this.channel.costs;
    const queues = [...this.areas.values()];
    const pieces = queues.reduce((sum, queue) => sum + queue.pieces.size, request.unsent.size);
    if (this.waiting.size >= queueLimit || (this.waiting.size > 0 && pieces > MAX_WAITING_PIECES)) {
      return queueFull(`${this.waiting.size} reads are already waiting for this line.`, 1000);
    }
    const backlog = queues.flatMap((queue) => queue.backlog());
    const backlogMs = backlog.reduce((sum, bytes) => sum + bytes * byteMs, 0);
    const waitMs = backlogMs * Math.min(1, this.waiting.size / Math.max(1, backlog.length));
    if (waitMs <= timeoutMs * WAIT_SHARE) return undefined;
    return queueFull(`The line already has ${(backlogMs / 1000).toFixed(1)} s of reads waiting.`, waitMs);
  }
}

function fail(items: Iterable<RequestedItem>, error: HighwayError): void {
  for (const item of new Set(items)) item.fail(error);
}
