import type { Check } from "@kf2/df1-link";
import type { Parity, Rfc2217Config, SerialConfig, TcpConfig, Transport } from "@kf2/transport";
import type { FoundStation, ScanOptions } from "../discovery/scan.js";

export type Duplex = "full" | "half";
export type LineConfig = SerialConfig | TcpConfig | Rfc2217Config;

/** A server without a `type` is asked whether it speaks RFC 2217. */
export type ProbeTarget =
  | { readonly type: "serial"; readonly path: string }
  | { readonly type?: "tcp" | "rfc2217" | undefined; readonly host: string; readonly port: number };

export interface Framing {
  readonly baudRate: number;
  readonly parity: Parity;
}

export interface ProbeProgress {
  readonly stage: "settings" | "stations";
  /** The progress within the stage. The search for settings ends as soon as it succeeds. */
  readonly done: number;
  readonly total: number;
  /** What is being tried, such as "9600 bit/s, no parity". */
  readonly detail: string;
}

/** `from` and `to` bound both the search for a half-duplex slave and the scan. */
export interface ProbeOptions extends Pick<ScanOptions, "from" | "to" | "signal"> {
  /** The baud rates, in the order to try them. Behind raw TCP, the first is assumed to be the server's. */
  readonly baudRates?: readonly number[] | undefined;
  readonly parity?: Parity | undefined;
  readonly check?: Check | undefined;
  /** The duplex to look for. No time is spent on the other, but it is reported if it answers all the same. */
  readonly duplex?: Duplex | undefined;
  /** The wait for an answer, besides the time that its bytes take. The default is 400. */
  readonly timeoutMs?: number | undefined;
  readonly onProgress?: ((progress: ProbeProgress) => void) | undefined;
  /** The default is the function of that name in @kf2/transport. */
  readonly createTransport?: ((config: LineConfig) => Transport) | undefined;
}

export interface ProbeResult {
  /** The settings that work. Behind raw TCP, the baud rate and parity are assumed, and not found. */
  readonly transport: LineConfig & Framing;
  readonly link: { readonly duplex: Duplex; readonly check: Check };
  /** The KF2's own number, if there is just one KF2. */
  readonly station: number | undefined;
  readonly stations: readonly FoundStation[];
  /**
   * The stations that sent the host a command during the probe. It was refused, so they know that it did not arrive.
   */
  readonly senders: readonly number[];
  /** Why the list of stations is incomplete, if it is. */
  readonly scanFault: string | undefined;
}

export const DEFAULT_TIMEOUT_MS = 400;
