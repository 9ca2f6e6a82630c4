import { formatStationNumber } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import { AnswerTime } from "./answer-time.js";

/** `unknown`: nothing has been heard or missed since the line came up. */
export type StationState = "unknown" | "up" | "demoted";

const MISSES_TO_DEMOTE = 3;
const RETRY_AFTER_MS = 5000;

/** A station's address on the line, and whether it answers. */
export class Peer {
  /** As messages name it: "press (011)". */
  readonly label: string;
  /** Half-duplex: the slave that takes its messages. */
  readonly slave: number;
  state: StationState = "unknown";
  /** What every request gets while the station is demoted. */
  demotion: HighwayError | undefined;
  readonly answerTime = new AnswerTime();
  /** Set while the station reports another family than the configured one. It names the fix. */
  mismatch: string | undefined;
  private misses = 0;

  constructor(
    readonly number: number,
    { name, via }: { readonly name?: string | undefined; readonly via?: number | undefined },
  ) {
    const octal = formatStationNumber(number);
    this.label = name === undefined ? octal : `${name} (${octal})`;
    this.slave = via ?? number;
  }

  /** Its last command went unanswered. */
  get isSuspect(): boolean {
    return this.misses > 0;
  }

  reset(state: "unknown" | "up"): void {
    this.state = state;
    this.misses = 0;
    this.demotion = undefined;
  }

  missed(error: HighwayError): void {
    if (++this.misses !== MISSES_TO_DEMOTE) return;
    this.state = "demoted";
    // It may only have turned slow. Its next reply is then awaited in full, and teaches the new pace.
    this.answerTime.forget();
    const detail =
      `Station ${this.label} has stopped answering, and is left out until a probe finds it again. ` +
      `The last failure: ${error.message}`;
    this.demotion = new HighwayError("station-demoted", detail, { retryAfterMs: RETRY_AFTER_MS });
  }
}
