/** How many values are handled in one turn of the event loop. It takes a few milliseconds. */
export const VALUES_PER_TURN = 1000;

/** Does up to `most` values' worth of work, and returns how much it did. Less than `most` means that it is done. */
export type Chore = (most: number) => number;

/** Works through chores in slices, so that news for 100,000 values does not hold up the lines. */
export class Slices {
  private readonly chores = new Set<Chore>();
  private isScheduled = false;

  /** The first slice runs after the link's step, so that its ACK does not wait. Adding a chore twice does nothing. */
  add(chore: Chore): void {
    this.chores.add(chore);
    if (this.isScheduled) return;
    this.isScheduled = true;
    queueMicrotask(this.work);
  }

  /** As `add`, but one turn's worth is done at once. `finish` is called at the end, and told whether that is later. */
  begin(chore: Chore, finish: (isLater: boolean) => void): void {
    if (chore(VALUES_PER_TURN) < VALUES_PER_TURN) {
      finish(false);
      return;
    }
    this.add((most) => {
      const work = chore(most);
      if (work < most) finish(true);
      return work;
    });
  }

  private readonly work = (): void => {
    let left = VALUES_PER_TURN;
    for (const chore of this.chores) {
      this.chores.delete(chore);
      left -= chore(left);
      if (left > 0) continue;
      this.chores.add(chore);
      setImmediate(this.work);
      return;
    }
    this.isScheduled = false;
  };
}

/** Handles items in order. `handle` returns how many values' worth of work an item was. */
export function choreOver<Item>(items: readonly Item[], handle: (item: Item) => number): Chore {
  let next = 0;
  return (most) => {
    let work = 0;
    while (work < most && next < items.length) work += handle(items[next++] as Item);
    return work;
  };
}
