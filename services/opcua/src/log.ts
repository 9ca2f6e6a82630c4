export interface Log {
  info(message: string): void;
  warn(message: string): void;
}

export type Warn = (message: string) => void;

const REPEAT_MS = 60_000;
const MAX_REMEMBERED = 1000;

/** A refused client tries again every few seconds, so the same warning is logged only once a minute. */
export function withoutRepeats(log: Log): Warn {
  const loggedAt = new Map<string, number>();
  return (message) => {
    if (performance.now() - (loggedAt.get(message) ?? -Infinity) < REPEAT_MS) return;
    if (loggedAt.size >= MAX_REMEMBERED) loggedAt.clear();
    loggedAt.set(message, performance.now());
    log.warn(message);
  };
}

export function stackOf(error: unknown): string {
  return String(Object(error).stack ?? error);
}
