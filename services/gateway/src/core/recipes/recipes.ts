import { setMaxListeners } from "node:events";
import type { ArrivalTime } from "../arrival-clock.js";
import type { Caller } from "../changes/caller.js";
import type { Changes } from "../changes/changes.js";
import { permitWrite, requireUnmoved, writeSetOf } from "../changes/write-targets.js";
import type { Writes } from "../changes/writes.js";
import type { Ending, NewEntry } from "../journal/index.js";
import type { Part } from "../parts.js";
import type { Names } from "../plant/plant.js";
import { problemOf } from "../problem.js";
import type { Recipe } from "./recipe.js";
import { type RecipeReport, RecipeRun, unsentReport } from "./recipe-run.js";

/** A journal entry lists at most this many differences. */
const MAX_JOURNALED_DIFFERENCES = 20;

/** Carries out write requests that have steps. Each is one change, whose writes are changes inside it. */
export class Recipes implements Part {
  private readonly stopping = new AbortController();

  constructor(
    private readonly names: Names,
    private readonly changes: Changes,
    private readonly writes: Writes,
    private readonly arrivalTime: ArrivalTime,
  ) {}

  start(): void {
    // Each recipe that waits for its PLC adds a listener.
    setMaxListeners(0, this.stopping.signal);
  }

  /** A recipe that only waits for its PLC is answered at once, so that its client learns that it was committed. */
  stop(): void {
    this.stopping.abort();
  }

  async send(recipe: Recipe, caller: Caller): Promise<RecipeReport> {
    const { names, changes, writes, arrivalTime } = this;
    const { requirements, items, commit, acceptance, home } = recipe;
    const targets = [...items, ...commit];
    const lock = changes.lock(writeSetOf(targets), caller, false);
    let hasStarted = false;
    try {
      return await changes.perform<RecipeReport>(
        {
          role: "write",
          timeoutMs: (items[0] ?? home).port.requestTimeoutMs,
          entries: [entryOf(recipe)],
          permit() {
            for (const target of targets) permitWrite(names, target);
            for (const condition of acceptance ? [...requirements, acceptance] : requirements)
              requireUnmoved(names, condition);
          },
          send: ({ signal }, startSeq) => {
            hasStarted = true;
            const setting = { writes, arrivalTime, lock, startSeq, stopping: this.stopping.signal };
            return new RecipeRun(recipe, { ...setting, caller: { ...caller, signal } }).run();
          },
          endingOf,
        },
        caller,
        lock,
      );
    } catch (error) {
      if (hasStarted) throw error;
      const step = requirements.length > 0 ? "require" : "items";
      return { ...unsentReport(recipe), failure: { step, problem: problemOf(error) } };
    } finally {
      lock.release();
    }
  }
}

function entryOf({ home, request: { items, ...steps } }: Recipe): NewEntry {
  return { type: "recipe", port: home.port.name, station: home.station.name, items: items.length, ...steps };
}

function endingOf({ outcome, failure, verified, committed, accepted, items }: RecipeReport): Ending {
  const { problem, differences, ...where } = failure ?? {};
  return {
    outcome,
    itemsWritten: items.filter((item) => item.outcome === "written").length,
    verified,
    committed,
    accepted,
    ...where,
    differences: differences?.slice(0, MAX_JOURNALED_DIFFERENCES),
    error: problem?.view,
  };
}
