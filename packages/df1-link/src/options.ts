import type { Check } from "./framing/check.js";

/** The settings that can change while a link runs. */
export interface LinkLimits {
  /** The wait for a response, from when the last byte has left the line. Default 3200, as on the KF2. */
  ackTimeoutMs?: number | undefined;
  /** Full-duplex: retransmissions of one message after NAKs. Default 3. */
  nakLimit?: number | undefined;
  /** Full-duplex: ENQs sent for one message. Default 3. */
  enqLimit?: number | undefined;
}

export interface LinkOptions extends LinkLimits {
  role: "full" | "master" | "slave";
  check: Check;
  /** One character on the line; 0 if the line is unpaced. */
  byteMs: number;
  /** What RTS keying adds to each write. */
  sendDelayMs?: number | undefined;
  /** Default true. */
  detectDuplicates?: boolean | undefined;
  /** Half-duplex: transmissions of one message, and timeouts in a row that make a slave inactive. Default 3. */
  attemptLimit?: number | undefined;
  /**
   * Master: the wait for a slave that is not known to be alive. By default it is learned from the slaves
   * that answer, and a slave whose answer comes late is asked again with the wait of `ackTimeoutMs`.
   */
  pollTimeoutMs?: number | undefined;
  /**
   * Master: while other slaves wait for the line, a live slave gets only a few times its usual answer time, and
   * `ackTimeoutMs` at most. Default false.
   */
  learnsTimeouts?: boolean | undefined;
  /** The slaves that a master polls. */
  slaves?: readonly number[] | undefined;
  /** A slave's own number (required), or a master's, for which it relays nothing. */
  station?: number | undefined;
}

const DEFAULTS = {
  ackTimeoutMs: 3200,
  nakLimit: 3,
  enqLimit: 3,
  attemptLimit: 3,
  sendDelayMs: 0,
  detectDuplicates: true,
};

export type LinkSettings = LinkOptions & typeof DEFAULTS;

/** `base`, overlaid with those of `changes` that have a value. */
export function overlay<Base extends object, Changes extends object>(
  base: Base,
  changes: Changes,
): Base & Changes {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return Object.assign(base, Object.fromEntries(given) as Changes);
}

export function settingsFrom(options: LinkOptions): LinkSettings {
  if (options.role === "slave" && options.station === undefined) {
    throw new RangeError("A half-duplex slave needs a station number.");
  }
  return overlay({ ...DEFAULTS }, options);
}
