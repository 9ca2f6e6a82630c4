import { formatStationNumber } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import { AnswerTime } from "./answer-time.js";

/** A station is `unknown` if it has neither answered nor missed a command since the line came up. */
export type StationState = "unknown" | "up" | "demoted";

const MISSES_TO_DEMOTE = 3;
const RETRY_AFTER_MS = 5000;

/** A station's address on the line, and whether it answers. */
export class Peer {
  /** The station's name in messages, such as "press (011)". */
  readonly label: string;
  /** In half-duplex, the slave that takes the station's messages. */
  readonly slave: number;
  state: StationState = "unknown";
  /** The error that every request gets while the station is demoted. */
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

  /** True if the station's last command went unanswered. */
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
    // The station may only have become slow. Forgetting its old times lets its next reply be awaited in full.
    this.answerTime.forget();
    const detail =
      `Station ${this.label} has stopped answering, and is left out until a probe finds it again. ` +
      `The last failure: ${error.message}`;
    this.demotion = new HighwayError("station-demoted", detail, { retryAfterMs: RETRY_AFTER_MS });
  }
}
