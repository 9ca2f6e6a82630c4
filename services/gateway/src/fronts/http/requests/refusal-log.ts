import type { FastifyBaseLogger } from "fastify";

const QUIET_MS = 10_000;

/** Returns a function that logs a warning. It logs at most one every 10 s, because refused clients tend to retry. */
export function refusalLog(log: FastifyBaseLogger): (message: string) => void {
  let quietUntil = 0;
  return (message) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + QUIET_MS;
    log.warn(message);
  };
}
