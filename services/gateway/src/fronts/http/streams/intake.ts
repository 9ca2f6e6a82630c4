import { errorMonitor } from "node:events";
import type { Duplex } from "node:stream";

/** What all sockets together may bring in one turn of the event loop. */
const BYTES_PER_TURN = 512 * 1024;
/** A read takes time however short it is. */
const LEAST_BYTES_PER_READ = 4096;

/** What Node keeps beneath a socket. `reading` is false while the socket's own buffer is full. */
interface Handle {
  readonly reading?: boolean;
  readStop?(): void;
  readStart?(): void;
}

/**
 * A paused socket is still read until its buffer is full, so `pause` cannot keep a read out of this turn. Node's HTTP
 * server stops the handle for the same reason. On a Node without these members, sockets are simply not held back.
 */
function readingHandleOf(connection: Duplex): Handle | undefined {
  const handle: Handle | null | undefined = Object(connection)._handle;
  return handle?.reading ? handle : undefined;
}

/**
 * Node reads every socket that has input before it comes back to the lines. This spreads a flood over many turns,
 * and takes the sockets in rotation. What has not been read waits in TCP's buffers.
 */
export class Intake {
  private readonly connections = new Set<Duplex>();
  /** Those that have been read since the last turn that had room to spare. */
  private readonly served = new Set<Duplex>();
  private bytes = 0;
  private isHolding = false;
  private turnEnd: NodeJS.Immediate | undefined;

  add(connection: Duplex): void {
    if (connection.destroyed) return;
    this.connections.add(connection);
    connection.once("close", () => this.connections.delete(connection));
    connection.on("data", (chunk: Buffer) => this.count(connection, chunk.length));
    // Thousands may hang up at once, as when a proxy is restarted.
    for (const ending of ["end", errorMonitor]) connection.once(ending, () => this.count(connection, 0));
  }

  private count(connection: Duplex, length: number): void {
    this.turnEnd ??= setImmediate(this.endTurn);
    this.served.add(connection);
    const wasFull = this.bytes >= BYTES_PER_TURN;
    this.bytes += Math.max(length, LEAST_BYTES_PER_READ);
    if (this.bytes < BYTES_PER_TURN) return;
    this.isHolding = true;
    for (const each of wasFull ? [connection] : this.connections) readingHandleOf(each)?.readStop?.();
  }

  private readonly endTurn = (): void => {
    const wasFull = this.bytes >= BYTES_PER_TURN;
    this.bytes = 0;
    this.turnEnd = wasFull ? setImmediate(this.endTurn) : undefined;
    if (!wasFull) this.served.clear();
    if (!this.isHolding) return;
    this.isHolding = wasFull;
    for (const each of this.connections) if (!this.served.has(each)) readingHandleOf(each)?.readStart?.();
  };
}
