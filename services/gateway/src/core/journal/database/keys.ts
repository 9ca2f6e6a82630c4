import type { RunningClock } from "../../storage/running-clock.js";
import type { Store } from "../../storage/store.js";
import { IDEMPOTENCY_HOURS } from "../entry.js";
import { PRUNE_BATCH } from "./retention.js";

export interface KeyName {
  /** The name of the caller's API key: two callers may pick the same Idempotency-Key. */
  readonly scope: string;
  readonly key: string;
}

export interface KeyRecord {
  readonly fingerprint: string;
  /** The answer as JSON. It is null if the request began and left no answer. */
  readonly answer: string | null;
}

/** The table of idempotency keys. */
export class Keys {
  /** The fingerprints of the claims that wait for their commit. */
  private readonly claiming = new Map<string, string>();
  /** Answers that the disk has not taken yet. */
  private readonly unsaved = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly clock: RunningClock,
  ) {}

  find({ scope, key }: KeyName): KeyRecord | undefined {
    const row = this.store.get<KeyRecord>(
      "SELECT fingerprint, answer FROM idempotency WHERE scope = ? AND key = ?",
      scope,
      key,
    );
    const id = idOf(scope, key);
    const fingerprint = row?.fingerprint ?? this.claiming.get(id);
    if (fingerprint === undefined) return undefined;
    return { fingerprint, answer: row?.answer ?? this.unsaved.get(id) ?? null };
  }

  /** Whether any caller has used this key. */
  isUsed(key: string): boolean {
    return this.store.get("SELECT 1 FROM idempotency WHERE key = ?", key) !== undefined;
  }

  async claim({ scope, key }: KeyName, fingerprint: string): Promise<void> {
    const sql =
      "INSERT OR IGNORE INTO idempotency (scope, key, time, running_ms, fingerprint) VALUES (?, ?, ?, ?, ?)";
    this.claiming.set(idOf(scope, key), fingerprint);
    await this.store
      .commit(() => this.store.run(sql, scope, key, Date.now(), this.clock.now(), fingerprint))
      .finally(() => this.claiming.delete(idOf(scope, key)));
  }

  answer({ scope, key }: KeyName, answer: string): Promise<void> {
    this.unsaved.set(idOf(scope, key), answer);
    return this.store.commitEventually(
      () =>
        this.store.run("UPDATE idempotency SET answer = ? WHERE scope = ? AND key = ?", answer, scope, key),
      () => this.unsaved.delete(idOf(scope, key)),
    );
  }

  /** Forgets one batch of expired keys. True if more may be due. */
  async prune(): Promise<boolean> {
    const cutoff = this.clock.now() - IDEMPOTENCY_HOURS * 3_600_000;
    const expired = `SELECT rowid FROM idempotency WHERE running_ms < ? LIMIT ${PRUNE_BATCH}`;
    if (!this.store.get(expired, cutoff)) return false;
    const { changes } = await this.store.commit(() =>
      this.store.run(`DELETE FROM idempotency WHERE rowid IN (${expired})`, cutoff),
    );
    return changes === PRUNE_BATCH;
  }
}

function idOf(scope: string, key: string): string {
  return JSON.stringify([scope, key]);
}
