import { StorageError, slowDisk } from "../storage/error.js";
import { isDoneWithin, within } from "../within.js";
import type { KeyName } from "./database/keys.js";
import { fingerprintOf } from "./fingerprint.js";
import type { JournalThread } from "./thread.js";

/** A key is given this long to be looked up, and to be recorded, however late its request is. An image may take a minute to arrive. */
const LEAST_WAIT_MS = 1000;
/** How long the first answer waits to be stored. */
const ANSWER_WAIT_MS = 1000;
/** Anyone can cause a lookup by sending a request that is refused, so only this many may wait for the disk. */
const MAX_REFUSAL_LOOKUPS = 100;

export interface IdempotentRequest extends KeyName {
  /** All that makes it the same request (method, URL, body), as JSON. The order of members is ignored. */
  readonly request: unknown;
  /** Until when to wait for the disk, on the clock of `performance.now()`. */
  readonly deadline: number;
}

export interface IdempotentWork<Answer> {
  /** Throws if the request is not acceptable, which leaves the key unused. The function returned does the work. */
  check(): Promise<() => Promise<Answer>>;
  /** The answer for a request that is given up because the disk is too slow. */
  tooLate(error: StorageError): Answer;
}

export type IdempotentResult<Answer> =
  | { status: "first" | "repeat"; answer: Answer }
  /** The key was used for another request. */
  | { status: "mismatch" }
  /** The first request began and left no answer, so it may have been carried out. */
  | { status: "interrupted" }
  /** The key could not be looked up, so an earlier request with it may have been carried out. */
  | { status: "unchecked"; error: StorageError };

/** Does the work of a request at most once for its key. */
export class Idempotency {
  /** For each key in use, the end of the last request that waits for it. */
  private readonly turns = new Map<string, Promise<unknown>>();
  private refusalLookups = 0;

  constructor(private readonly thread: JournalThread) {}

  /**
   * Gives repeats the first answer, waiting for it if need be. Rejects with a StorageError, with the work not
   * begun, if a new key cannot be recorded. The work should return failures as answers: if it throws, repeats
   * are told `interrupted`.
   */
  once<Answer>(claim: IdempotentRequest, work: IdempotentWork<Answer>): Promise<IdempotentResult<Answer>> {
    // Requests with one key take turns whatever their scope, so that `mayBeUsed` sees them all.
    const { key } = claim;
    const result = (this.turns.get(key) ?? Promise.resolve()).then(() => this.inTurn(claim, work));
    const end = result.catch(() => undefined);
    this.turns.set(key, end);
    void end.then(() => this.turns.get(key) === end && this.turns.delete(key));
    return result;
  }

  /** False only with proof that no request has begun with this key. Without a scope, that is for any caller. */
  async mayBeUsed(key: string, scope: string | undefined): Promise<boolean> {
    if (this.turns.has(key) || this.refusalLookups >= MAX_REFUSAL_LOOKUPS) return true;
    this.refusalLookups++;
    const lookup =
      scope === undefined
        ? this.thread.call("isKeyUsed", key)
        : this.thread.call("findKey", { scope, key }).then(Boolean);
    const isUsed = lookup.catch(() => true).finally(() => this.refusalLookups--);
    return ((await within(LEAST_WAIT_MS, isUsed)) ?? true) || this.turns.has(key);
  }

  private async inTurn<Answer>(
    { scope, key, request, deadline }: IdempotentRequest,
    { check, tooLate }: IdempotentWork<Answer>,
  ): Promise<IdempotentResult<Answer>> {
    const name = { scope, key };
    const waitMs = (): number => Math.max(LEAST_WAIT_MS, deadline - performance.now());
    const fingerprint = fingerprintOf(request);
    const lookup = this.thread.call("findKey", name).then((earlier) => ({ earlier }));
    const found = await within(waitMs(), lookup).catch((error: unknown) => {
      if (error instanceof StorageError) return error;
      throw error;
    });
    if (!found || found instanceof StorageError)
      return { status: "unchecked", error: found ?? slowDisk("journal") };
    const { earlier } = found;
    if (earlier) {
      if (earlier.fingerprint !== fingerprint) return { status: "mismatch" };
      return earlier.answer === null
        ? { status: "interrupted" }
        : { status: "repeat", answer: JSON.parse(earlier.answer) };
    }

    const run = await check();
    const isClaimed = await isDoneWithin(waitMs(), this.thread.call("claimKey", name, fingerprint));
    // A claim that is late may still reach the disk, so it needs its answer too.
    const answer = isClaimed ? await run() : tooLate(slowDisk("journal"));
    const storing = this.thread.tell("answerKey", name, JSON.stringify(answer));
    if (isClaimed) await within(ANSWER_WAIT_MS, storing);
    return { status: "first", answer };
  }
}
