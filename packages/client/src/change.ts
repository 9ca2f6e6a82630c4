// Every request that may change a station goes through here, so that each has an idempotency key and a true outcome.
import { GatewayError, NoAnswerError, notAGateway, ProblemError } from "./errors.js";
import type { CallOptions, Http, Route } from "./http.js";
import type { BatchReport, Committed, Outcome } from "./types/index.js";

export interface ChangeOptions extends CallOptions {
  /**
   * Default: a new random key. Give your own to repeat a change after your program restarts. The client then
   * cannot know of earlier attempts, so a gateway that it cannot reach gives `unknown`.
   */
  readonly idempotencyKey?: string;
}

interface Failure<Body> {
  readonly error: GatewayError;
  /** How many values of the item that failed are certainly written. */
  readonly elements: number;
  /** A batch has an answer even when one of its items fails. */
  readonly answer?: Body;
}

/** How a change ended. It is returned and never thrown, so that `unknown` cannot pass for "failed, try again". */
export type Change<Body> = {
  readonly idempotencyKey: string;
  /** Whether `commit` was written. Every result of a write with `commit` has this, also if no answer came. */
  readonly committed?: Committed;
} & (
  | { readonly outcome: "written"; readonly answer: Body }
  | ({ readonly outcome: "not-sent" | "refused" | "partial" } & Failure<Body>)
  | ({
      readonly outcome: "unknown";
      /**
       * Sends the same request with the same key. If the first one arrived, this gets its answer and changes
       * nothing. If it did not, the change is made now.
       */
      repeat(options?: CallOptions): Promise<Change<Body>>;
    } & Failure<Body>)
);

/** What the client knows of earlier requests with the same key. */
type EarlierAttempt = "none" | "possible" | "unknown-outcome";

/** The gateway gives these codes before it sends anything. Not every 403 is so: a reload can stop a long write with `not-allowed`. */
const ACCESS_DENIED_CODES = ["unauthorized", "forbidden", "foreign-host", "foreign-origin"];

/** This does not use `crypto.randomUUID`, which a page served over plain HTTP lacks. */
function newIdempotencyKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** `isAnswer` tells the gateway's success from that of some other server, such as a proxy's login page. */
export function change<Body extends object>(
  http: Http,
  route: Route,
  { idempotencyKey: given, ...firstOptions }: ChangeOptions = {},
  isAnswer: (body: Body) => boolean = (body) => "outcome" in body,
): Promise<Change<Body>> {
  const idempotencyKey = given || newIdempotencyKey();
  const hasCommit = Boolean(Object(route.body).commit);

  async function attempt(earlier: EarlierAttempt, options: CallOptions = {}): Promise<Change<Body>> {
    let isReplay = false;
    let answer: Body | undefined;
    try {
      const response = await http.exchange(route, { ...options, idempotencyKey });
      isReplay = response.headers.has("idempotent-replayed");
      const body = http.bodyOf<Body>(response);
      if (!isAnswer(body)) throw notAGateway(http.url, response.status);
      answer = body;
      throwIfBatchFailed(body);
      return { outcome: "written", idempotencyKey, answer, ...(hasCommit && { committed: true }) };
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      const elements = error instanceof ProblemError ? (error.problem.elements ?? 0) : 0;
      const outcome = outcomeOf(error, earlier, isReplay);
      const commit = hasCommit && { committed: committedOf(error, outcome) };
      const failure = { idempotencyKey, error, elements, answer, ...commit };
      if (outcome !== "unknown") return { outcome, ...failure };
      return { outcome, ...failure, repeat: (again) => attempt("unknown-outcome", again) };
    }
  }

  return attempt(given ? "possible" : "none", firstOptions);
}

/** A batch answers 200 however it ends. */
function throwIfBatchFailed(report: Partial<BatchReport>): void {
  const { outcome = "written", results = [], step, committed } = report;
  if (outcome === "written") return;
  // A recipe names its own fault, which need not be that of a write.
  const index = step ? report.index : results.findIndex((result) => result.outcome !== "written");
  const writes = step === "commit" ? report.commitResults : (step ?? "items") === "items" ? results : [];
  const { error, elements } = writes?.[index ?? -1] ?? {};
  const { code = outcome, detail = `The outcome is ${outcome}.` } = error ?? report;
  throw new ProblemError({
    ...error,
    code,
    detail,
    outcome,
    elements,
    index,
    ...(step && { step, committed }),
  });
}

/** The gateway's word counts only where its outcome does: that a repeat was not committed says nothing about the first request. */
function committedOf(error: GatewayError, outcome: Outcome): Committed {
  if (outcome === "not-sent" || outcome === "refused") return false;
  const problem = error instanceof ProblemError ? error.problem : undefined;
  return problem?.outcome === outcome ? (problem.committed ?? "unknown") : "unknown";
}

function outcomeOf(
  error: GatewayError,
  earlier: EarlierAttempt,
  isReplay: boolean,
): Exclude<Outcome, "written"> {
  if (!(error instanceof ProblemError)) {
    const neverLeft = error instanceof NoAnswerError && !error.mayHaveArrived;
    return neverLeft && earlier === "none" ? "not-sent" : "unknown";
  }
  const { status = 400, outcome = status < 500 ? "not-sent" : "unknown" } = error.problem;
  // A caller that is denied access has changed nothing, though the gateway cannot know that its key is new.
  if (earlier === "none" && ACCESS_DENIED_CODES.includes(error.code)) return "not-sent";
  // That a repeat was not sent says nothing about the first request.
  if (earlier === "unknown-outcome" && outcome === "not-sent" && !isReplay) return "unknown";
  return outcome === "not-sent" || outcome === "refused" || outcome === "partial" ? outcome : "unknown";
}
