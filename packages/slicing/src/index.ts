/** Long work, written as a generator. It may pause at each `yield`, and anything may have changed after a pause. */
export type Steps<Result> = Generator<void, Result, void>;

/** A list of up to this many items is handled without a pause. */
const ITEMS_PER_STEP = 1000;

/**
 * Runs the first step now, and each later step in its own turn of the event loop. Work of one step gives a plain
 * result, or throws, so short requests keep their order. Only work that has to pause gives a promise.
 */
export function inTurns<Result>(steps: Steps<Result>): Result | Promise<Result> {
  const first = steps.next();
  return first.done ? first.value : finishInTurns(steps);
}

async function finishInTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (;;) {
    // Virtual time replaces the global timer, but not the one in node:timers/promises.
    await new Promise((resolve) => setImmediate(resolve));
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Maps a list, and pauses after every `itemsPerStep` items. */
export function* mapInSteps<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => Result,
  itemsPerStep = ITEMS_PER_STEP,
): Steps<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    if (index > 0 && index % itemsPerStep === 0) yield;
    results.push(map(items[index] as Item, index));
  }
  return results;
}
