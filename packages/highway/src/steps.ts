/** Long work, which may pause at each `yield` so that it does not hold up the lines. */
export type Steps<Result> = Generator<void, Result, void>;

/** On the global timer, which virtual time replaces. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

export async function inTurns<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await nextTurn();
  }
}

/** Goes through lists, and pauses each time that it has handled `itemsPerStep` items, over all of them. */
export class Stepper {
  private items = 0;

  constructor(private readonly itemsPerStep: number) {}

  *each<Item>(items: readonly Item[], handle: (item: Item) => void): Steps<void> {
    for (let next = 0; next < items.length; ) {
      if (this.items >= this.itemsPerStep) {
        this.items = 0;
        yield;
      }
      const end = Math.min(items.length, next + this.itemsPerStep - this.items);
      this.items += end - next;
      while (next < end) handle(items[next++] as Item);
    }
  }
}
