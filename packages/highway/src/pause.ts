/** Waits on the global timer, because virtual time does not replace the one in node:timers/promises. */
export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
