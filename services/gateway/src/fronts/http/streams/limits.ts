/** docs/streams.md lists these. */
export const MAX_CLIENTS = 2000;
export const MAX_MESSAGE_BYTES = 2 * 1024 * 1024;
export const MAX_SUBSCRIPTIONS_PER_CLIENT = 1000;
/** An item is one element, or `count` of them. */
export const MAX_ELEMENTS_PER_CLIENT = 100_000;
export const MAX_ELEMENTS_IN_ALL = 250_000;

export const MIN_INTERVAL_MS = 10;
export const MAX_INTERVAL_MS = 86_400_000;

/** A client has until the next ping to answer one. */
export const PING_INTERVAL_MS = 20_000;

/** A message up to this size is short: it neither waits for long ones nor counts against the next limit. */
export const SHORT_MESSAGE_BYTES = 64 * 1024;
/** Of long messages that are arriving or waiting, over all sockets. Subscribing to all that is allowed takes less. */
export const MAX_WAITING_BYTES = 64 * 1024 * 1024;
