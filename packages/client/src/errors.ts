import type { BatchReport, Committed, ErrorView, Outcome } from "./types/index.js";

/** The gateway's own description of a failure (RFC 9457). */
export interface Problem extends ErrorView {
  /** The HTTP status. A stream's errors and a batch's results have none. */
  status?: number;
  outcome?: Outcome;
  /** For a write, this is how many values are certainly written. */
  elements?: number;
  /** For a batch or a subscription, this is the position of the item at fault. */
  index?: number;
  /** For a recipe, this is the step that failed, and in which `index` counts. */
  step?: BatchReport["step"];
  committed?: Committed;
}

/** A request failed. The message names the cause and the likely fix. */
export abstract class GatewayError extends Error {
  abstract readonly code: string;

  /** Gives the error in the form that a bad result has. */
  get view(): ErrorView {
    return { code: this.code, detail: this.message };
  }
}

/** The gateway answered, with a failure. */
export class ProblemError extends GatewayError {
  override readonly name = "ProblemError";
  readonly code: string;

  constructor(readonly problem: Problem) {
    super(problem.detail);
    this.code = problem.code;
  }
}

/** No answer came, or the answer was not a gateway's. */
export class NoAnswerError extends GatewayError {
  override readonly name = "NoAnswerError";
  /** This is also the code of a subscription's bad results while the gateway is lost. */
  static readonly CODE = "gateway-unreachable";
  readonly code = NoAnswerError.CODE;

  constructor(
    message: string,
    /** False only if it is proven that the request never left. */
    readonly mayHaveArrived: boolean,
  ) {
    super(message);
  }
}

/** Failures of connecting, which come before any request. Only Node reports these; a browser hides the cause. */
const CONNECT_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing listens there. Start kf2 serve, or correct the URL",
  ENOTFOUND: "there is no such host. Correct the URL",
  EAI_AGAIN: "its name could not be looked up. Check the DNS server, or use its IP address",
  UND_ERR_CONNECT_TIMEOUT: "the host does not answer. Check the network and its firewall",
  DEPTH_ZERO_SELF_SIGNED_CERT: "its certificate is self-signed. Name the PEM file in NODE_EXTRA_CA_CERTS",
  UNABLE_TO_VERIFY_LEAF_SIGNATURE:
    "its certificate is not trusted. Name the CA's file in NODE_EXTRA_CA_CERTS",
  CERT_HAS_EXPIRED: "its certificate has expired. Renew it",
  ERR_TLS_CERT_ALTNAME_INVALID: "its certificate is for another name. Use that name in the URL",
};

/** Explains a failure of the network. */
export function noAnswer(url: string, error: unknown): NoAnswerError {
  const { code, syscall, message = "" } = Object(Object(error).cause ?? error);
  const fault = CONNECT_FAULTS[code];
  const cause = fault ?? `${message.trim().replace(/\.$/, "")}. Check that it runs, and the network to it`;
  return new NoAnswerError(
    `No answer from the gateway at ${url}: ${cause}.`,
    !fault && syscall !== "connect",
  );
}

export function notAGateway(url: string, status: number): NoAnswerError {
  const fix = "Check the URL, and any proxy on the way.";
  return new NoAnswerError(`What answers at ${url} is not a kf2 gateway (HTTP ${status}). ${fix}`, true);
}

/** Explains an answer that is no success. Anything but a problem document comes from some other server. */
export function refusal(url: string, status: number, body: string): GatewayError {
  const problem = parseObject<Problem>(body);
  const isProblem = typeof problem?.code === "string" && typeof problem.detail === "string";
  return isProblem ? new ProblemError({ ...problem, status }) : notAGateway(url, status);
}

export function parseObject<Shape extends object>(text: string): Shape | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null ? (value as Shape) : undefined;
  } catch {
    return undefined;
  }
}
