// Long work on the thread that runs the lines, spread over turns of the event loop.
import { setImmediate as nextTurn } from "node:timers/promises";

/** Work that may pause at each `yield`. Anything may have changed after a pause, the config too. */
export type Steps<Result> = Generator<void, Result, void>;

/** What each queue may take of one turn of the event loop. */
const TURN_MS = 5;
/** A list of up to this many items never pauses, so small requests keep their order. */
const ITEMS_PER_STEP = 100;
/** Paused work holds its memory. While there is this much of it, arrivals wait. */
const ENOUGH_PAUSED = 8;
/** Short requests cannot be made to wait. Beyond this many, work is done at once, which stops more from arriving. */
const MAX_PAUSED = 64;

/** Runs one step, and returns true if that was the last. */
type Job = () => boolean;

/** Jobs that share a few milliseconds of each turn, however many they are. */
class Queue {
  readonly jobs = new Set<Job>();
  private turnEndsAt: number | undefined;

  /** With `rotates`, jobs take turns. Otherwise each is finished before the next begins. */
  constructor(
    private readonly rotates: boolean,
    private readonly mayRun: () => boolean = () => true,
  ) {}

  /** Goes on with `steps` for as long as this turn has time, unless others wait. */
  run<Result>(steps: Steps<Result>): Result | Promise<Result> {
    this.beginTurn();
    while (this.hasTime && this.jobs.size === 0) {
      const step = steps.next();
      if (step.done) return step.value;
    }
    return new Promise((resolve, reject) => {
      this.jobs.add(() => {
        try {
          const step = steps.next();
          if (step.done) resolve(step.value);
          return step.done === true;
        } catch (error) {
          reject(error);
          return true;
        }
      });
    });
  }

  private get hasTime(): boolean {
    return performance.now() < (this.turnEndsAt ?? 0) && this.mayRun();
  }

  private beginTurn(): void {
    if (this.turnEndsAt !== undefined) return;
    this.turnEndsAt = performance.now() + TURN_MS;
    void nextTurn().then(() => this.runTurn());
  }

  /** At least one step is taken, however slow the computer is. */
  private runTurn(): void {
    this.turnEndsAt = undefined;
    if (this.jobs.size > 0) this.beginTurn();
    if (!this.mayRun()) return;
    for (const job of this.jobs) {
      let isDone = job();
      while (!isDone && this.hasTime) isDone = job();
      if (isDone || this.rotates) this.jobs.delete(job);
      if (!isDone && this.rotates) this.jobs.add(job);
      if (!isDone || !this.hasTime) return;
    }
  }
}

/** Runs one task in each turn of the event loop, in the order in which they were added. */
export class Rota {
  private readonly tasks = new Set<() => void>();
  private next: NodeJS.Immediate | undefined;

  /** A task that already waits keeps its place. */
  add(task: () => void): void {
    this.tasks.add(task);
    this.next ??= setImmediate(this.runFirst);
  }

  remove(task: () => void): void {
    if (!this.tasks.delete(task) || this.tasks.size > 0) return;
    clearImmediate(this.next);
    this.next = undefined;
  }

  private readonly runFirst = (): void => {
    const [task] = this.tasks;
    if (task) this.tasks.delete(task);
    this.next = this.tasks.size > 0 ? setImmediate(this.runFirst) : undefined;
    task?.();
  };
}

const paused = new Queue(true);
const hasRoom = (): boolean => paused.jobs.size < ENOUGH_PAUSED;
const arrivals = {
  body: new Queue(false, hasRoom),
  shortMessage: new Queue(false),
  longMessage: new Queue(false, hasRoom),
};

/** Resolves once the event loop has looked for input again. One turn is not enough from within an input's handler. */
export async function afterInput(): Promise<void> {
  await nextTurn();
  await nextTurn();
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Short work is done before this returns. Only work that has to pause gives a promise. */
export function inTurns<Result>(steps: Steps<Result>): Result | Promise<Result> {
  const first = steps.next();
  if (first.done) return first.value;
  return paused.jobs.size < MAX_PAUSED ? paused.run(steps) : atOnce(steps);
}

/**
 * For input that has just arrived, of which there may be a flood. It is handled one at a time and in order, at once
 * if this turn has time. One kind does not wait for another.
 */
export function inLine<Result>(kind: keyof typeof arrivals, steps: Steps<Result>): Result | Promise<Result> {
  return arrivals[kind].run(steps);
}

export function* mapInSteps<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => Result,
): Steps<Result[]> {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    if (index > 0 && index % ITEMS_PER_STEP === 0) yield;
    results.push(map(items[index] as Item, index));
  }
  return results;
}
