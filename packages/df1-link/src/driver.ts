import { type LinkCounters, zeroCounters } from "./counters.js";
import { FullDuplex } from "./full-duplex.js";
import { type Guard, guardUser } from "./guarded-user.js";
import { Master } from "./half-duplex/master.js";
import { Slave } from "./half-duplex/slave.js";
import { Line, type LinkTrace, type Output } from "./line.js";
import { type Machine, NEVER } from "./machine.js";
import { type LinkLimits, type LinkOptions, type LinkSettings, overlay, settingsFrom } from "./options.js";
import type { LinkUser, Outgoing } from "./user.js";

/**
 * Puts bytes on the line. A writer that holds them back for any time calls `lastCall` at the instant that they can
 * go, and sends what it returns instead: the same bytes, without a packet that has been withdrawn meanwhile.
 */
type Write = (bytes: Uint8Array, lastCall?: () => Uint8Array) => void;

const MACHINES = { full: FullDuplex, master: Master, slave: Slave };

/**
 * Gives a state machine a clock and a way to write. Any method may be called from inside any callback:
 * the call takes effect when the step in progress has ended.
 */
export class LinkDriver<T extends Outgoing> {
  readonly counters: LinkCounters = zeroCounters();
  private readonly settings: LinkSettings;
  private readonly line: Line;
  private readonly machine: Machine;
  private listener: ((event: LinkTrace) => void) | undefined;
  private readonly steps: (() => void)[] = [];
  private readonly errors: unknown[] = [];
  private running = false;
  private isOpen = false;
  /** From a call of `close` until the machine has been closed: it is cut off, even if `open` has followed. */
  private pendingCloses = 0;
  private now = 0;
  private timer: NodeJS.Timeout | undefined;
  private timerAt = NEVER;

  constructor(
    options: LinkOptions,
    private readonly user: LinkUser<T>,
    private readonly write: Write,
  ) {
    const { counters } = this;
    this.settings = settingsFrom(options);
    this.line = new Line(this.settings, counters, (frame) => {
      if (this.isLive()) this.machine.onFrame(frame, this.now);
    });
    this.machine = new MACHINES[options.role]({
      settings: this.settings,
      counters,
      line: this.line,
      user: guardUser(user, counters, this.guard, () => this.isLive()),
    });
  }

  /** Sees every frame in both directions. It costs nothing while unset. */
  get monitor(): ((event: LinkTrace) => void) | undefined {
    return this.listener;
  }

  set monitor(listener: ((event: LinkTrace) => void) | undefined) {
    this.listener = listener;
    this.line.monitor = listener && ((event) => this.guard(() => listener(event), undefined));
  }

  /** Starts the link. Call it when the line has come up. */
  open(): void {
    if (this.isOpen) return;
    this.isOpen = true;
    this.run(() => this.machine.open(this.now));
  }

  /** The line is down: what is in flight fails with "reset" and timers stop. The link may be opened again. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.pendingCloses++;
    this.run(() => {
      this.line.reset();
      this.machine.close();
      this.pendingCloses--;
    });
  }

  receive(bytes: Uint8Array): void {
    if (this.isOpen) this.run(() => this.line.receive(bytes, this.now));
  }

  /** Tells the link that its user may have something to send. */
  wake(): void {
    this.run(() => {});
  }

  /** From inside a callback: does `work` once the response now due has been written, so that the peer need not wait. */
  defer(work: () => void): void {
    this.run(() => this.guard(work, undefined));
  }

  /** Master: for how long a live slave has not been polled until it had nothing more to send. */
  unpolledMs(slave: number): number {
    return this.machine.unpolledMs?.(slave, performance.now()) ?? 0;
  }

  /** Master: the slave has missed an answer and waits for its next try. A message for it would hold up the others. */
  isSetAside(slave: number): boolean {
    return this.machine.isSetAside?.(slave) ?? false;
  }

  /** Master: every listed slave has left its last poll or message unanswered. */
  get isDeserted(): boolean {
    return this.machine.isDeserted?.() ?? false;
  }

  /** Master: changes the slaves to poll, without disturbing those that stay. */
  setSlaves(slaves: readonly number[]): void {
    this.run(() => {
      this.settings.slaves = slaves;
      this.machine.relist?.();
    });
  }

  setLimits(limits: LinkLimits): void {
    overlay(this.settings, limits);
  }

  private isLive(): boolean {
    return this.isOpen && this.pendingCloses === 0;
  }

  private readonly guard: Guard = (callback, fallback) => {
    try {
      return callback();
    } catch (error) {
      this.counters.callbackErrors++;
      this.errors.push(error);
      return fallback;
    }
  };

  private run(step: () => void): void {
    this.steps.push(step);
    if (this.running) return;
    this.running = true;
    for (let next = this.steps.shift(); next; next = this.steps.shift()) {
      this.now = performance.now();
      next();
      this.setTimer(this.isLive() ? this.machine.advance(this.now) : NEVER);
      const output = this.line.takeOutput();
      if (output && this.isLive()) this.guard(() => this.emit(output), undefined);
    }
    this.running = false;
    for (const error of this.errors.splice(0)) {
      if (!this.user.error) throw error;
      this.user.error(error);
    }
  }

  private emit({ bytes, recallable }: Output): void {
    if (!recallable) {
      this.write(bytes);
      return;
    }
    const { outgoing, start } = recallable;
    const lastCall = (): Uint8Array => {
      if (!outgoing.withdrawn) return bytes;
      this.run(() => this.machine.recalled?.(outgoing));
      return bytes.subarray(0, start);
    };
    // The process may have stalled since the message was chosen, and not every writer makes the last call.
    const due = lastCall();
    if (due === bytes) this.write(bytes, lastCall);
    else if (due.length > 0) this.write(due);
  }

  private setTimer(at: number): void {
    if (at === this.timerAt) return;
    clearTimeout(this.timer);
    this.timerAt = at;
    if (at === NEVER) return;
    const onTime = (): void => {
      this.timerAt = NEVER;
      this.wake();
    };
    this.timer = setTimeout(onTime, Math.ceil(at - this.now));
  }
}
