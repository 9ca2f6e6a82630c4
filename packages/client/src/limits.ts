/** The range of a subscription's `intervalMs`. */
export const MIN_INTERVAL_MS = 10;
export const MAX_INTERVAL_MS = 86_400_000;

/** The default and the limit of the `timeoutMs` of `waitFor`. */
export const DEFAULT_WAIT_FOR_MS = 5000;
export const MAX_WAIT_FOR_MS = 60_000;
