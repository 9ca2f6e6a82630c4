import { downState, type TransportError } from "../errors.js";
import type { CallControl, TransportState } from "../transport.js";
import { modemFault } from "./faults.js";
import { RedialLimit } from "./redial-limit.js";
import type { ModemSettings } from "./settings.js";

/** Whoever asked for a call longer ago than this has given up. */
const DEMAND_LIFETIME_MS = 60_000;
const NEVER = Number.NEGATIVE_INFINITY;

/** Why the modem is on hook, and for how long at most. */
export interface OnHook {
  state: TransportState;
  forMs?: number;
}

/** Decides when there should be a call, from the mode, the redial limit and the user's wishes. Outlives the line. */
export class CallPlan implements CallControl {
  /** Called when a request to dial or to hang up may have changed the plan. */
  onChange = (): void => {};
  readonly #limit: RedialLimit;
  #phase: "on-hook" | "calling" | "connected" | "clearing" = "on-hook";
  #demandedAt = NEVER;
  #busyAt = NEVER;
  #heldOnHook = false;
  #lineFault: TransportError | undefined;
  #manualDial: Deferred | undefined;
  #manualHangUp: Deferred | undefined;

  /** `replaced` is the plan of the transport that this one's replaces. What kept that one from dialing still does. */
  constructor(
    private readonly settings: ModemSettings,
    replaced?: CallControl,
  ) {
    const earlier = replaced instanceof CallPlan ? replaced : undefined;
    this.#limit = new RedialLimit(settings.redial, earlier ? earlier.#limit : undefined);
    if (earlier && settings.mode === "stay-connected") this.#heldOnHook = earlier.#heldOnHook;
  }

  demand(): void {
    this.#busyAt = performance.now();
    if (this.#phase === "connected") return;
    this.#demandedAt = this.#busyAt;
    this.onChange();
  }

  async dial(): Promise<void> {
    if (!this.settings.dialCommand) throw modemFault("no-number");
    this.#heldOnHook = false;
    if (this.#lineFault) throw this.#lineFault;
    if (this.#phase === "connected" && !this.hangUpWanted) return;
    this.#manualDial ??= deferred();
    this.onChange();
    await this.#manualDial.promise;
  }

  async hangUp(): Promise<void> {
    this.#heldOnHook = this.settings.mode === "stay-connected";
    this.#demandedAt = NEVER;
    this.#settleDial(modemFault("hung-up"));
    if (this.#phase !== "on-hook") this.#manualHangUp ??= deferred();
    this.onChange();
    await this.#manualHangUp?.promise;
  }

  get hangUpWanted(): boolean {
    return this.#manualHangUp !== undefined;
  }

  /** The time left before an idle call is hung up. */
  get idleInMs(): number {
    const { idleTimeoutMs } = this.settings;
    return idleTimeoutMs > 0 ? this.#busyAt + idleTimeoutMs - performance.now() : Number.POSITIVE_INFINITY;
  }

  /** Returns the reason to stay on hook, or nothing if a call should be dialed now. */
  reasonToWait(): OnHook | undefined {
    const { mode } = this.settings;
    const now = performance.now();
    if (this.#manualDial) return undefined;
    if (mode === "answer") return { state: downState(modemFault("waiting-for-call")) };
    if (this.#heldOnHook) return { state: downState(modemFault("hung-up")) };
    const bar = this.#limit.barred(now);
    if (bar) return { state: downState(bar.reason, bar.forMs), forMs: bar.forMs };
    if (mode === "stay-connected" || now - this.#demandedAt < DEMAND_LIFETIME_MS) return undefined;
    return { state: { status: "idle", detail: "On hook; dials when there is work." } };
  }

  modemReady(): void {
    this.#lineFault = undefined;
  }

  calling(): void {
    this.#phase = "calling";
  }

  connected(): void {
    this.#phase = "connected";
    this.#demandedAt = NEVER;
    this.#busyAt = performance.now();
    // Someone has looked at the fault, and the call works.
    if (this.#manualDial) this.#limit.clear();
    this.#settleDial();
  }

  ended(fault: TransportError | undefined): void {
    this.#phase = "clearing";
    if (!fault) return;
    this.#limit.failed(fault, performance.now());
    this.#settleDial(fault);
  }

  onHook(): void {
    this.#phase = "on-hook";
    this.#manualHangUp?.resolve();
    this.#manualHangUp = undefined;
  }

  lineDown(fault: TransportError): void {
    this.#lineFault = fault;
    this.#settleDial(fault);
    this.onHook();
  }

  #settleDial(fault?: TransportError): void {
    if (fault) this.#manualDial?.reject(fault);
    else this.#manualDial?.resolve();
    this.#manualDial = undefined;
  }
}

interface Deferred {
  promise: Promise<void>;
  resolve(): void;
  reject(error: Error): void;
}

/** Promise.withResolvers needs Node 22. */
function deferred(): Deferred {
  let settlers: Omit<Deferred, "promise"> = { resolve: () => {}, reject: () => {} };
  const promise = new Promise<void>((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return { promise, ...settlers };
}
