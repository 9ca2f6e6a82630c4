import { Random } from "../support/random.js";
import { df1Lines } from "./actors/actor.js";
import { readTable } from "./actors/messages.js";
import { Restorer } from "./actors/restorer.js";
import { Watcher } from "./actors/watcher.js";
import { type Coverage, coverageOf, shortfalls } from "./checks/coverage.js";
import { type Violations, violationsIn } from "./checks/index.js";
import { type Trends, trendsOf } from "./checks/memory.js";
import { HANG_MS } from "./client.js";
import { KINDS, type Scene } from "./disturbances.js";
import { History } from "./history.js";
import { readJournal } from "./journal.js";
import { Load } from "./load.js";
import { STATIONS } from "./plant/layout.js";
import { type SceneOptions, withScene } from "./scene.js";
import { until } from "./until.js";
import { Weather } from "./weather.js";

export interface SoakOptions extends SceneOptions {
  /** Gateway processes to end: by a kill during a transfer, a shutdown and a plain kill, in turn. */
  readonly kills: number;
  /** The load ends then, however far it has come. */
  readonly timeLimitMs: number;
  /** The load also ends once this holds. */
  readonly isEnough?: (history: History) => boolean;
  readonly onProgress?: (operations: number) => void;
}

/** Plain data, so that a run in another process can send it. */
export interface SoakResult {
  readonly seed: number;
  readonly coverage: readonly Coverage[];
  readonly violations: Violations;
  /** Write commands that the stations carried out. */
  readonly executions: number;
  readonly memory: Trends;
  readonly seconds: number;
}

/** The part of the operations that the first gateway process serves. Memory is judged on it; the rest has the kills. */
const LONG_LIFE = 0.7;
const MEMORY_SAMPLES = 20;
/** A shorter run has no time for long disturbances. */
const LONG_RUN_OPERATIONS = 10_000;
const BACKLOG_PROOF = 200;
const RESTARTS = ["transfers cut by a kill", "shutdowns", "plain kills"] as const;
/** What the gateway rightly logs as an error when its disk fails. */
const DISK_COMPLAINT = /"code":"(journal|history)-(full|unavailable)"/;

export async function soak(options: SoakOptions): Promise<SoakResult> {
  const startedAt = performance.now();
  const history = new History();
  await withScene(options, history, async (scene) => {
    await new Run(scene, options).play();
    history.surprises.push(...scene.gateway.complaints.filter((text) => !DISK_COMPLAINT.test(text)));
  });
  const coverage = coverageIn(history, options);
  return {
    seed: options.seed,
    coverage,
    violations: { ...violationsIn(history), "too little happened": shortfalls(coverage) },
    executions: history.executions.length,
    memory: trendsOf(history.memory),
    seconds: (performance.now() - startedAt) / 1000,
  };
}

function coverageIn(history: History, options: SoakOptions): Coverage[] {
  return coverageOf(history, { ...options, disturbances: [...KINDS, ...RESTARTS.slice(0, options.kills)] });
}

class Run {
  private readonly deadline: number;

  constructor(
    private readonly scene: Scene,
    private readonly options: SoakOptions,
  ) {
    this.deadline = performance.now() + options.timeLimitMs;
  }

  async play(): Promise<void> {
    const { scene } = this;
    const { seed, operations } = this.options;
    const watcher = new Watcher(scene, scene.workshop, [scene.consumer, scene.opcUa]);
    const load = new Load(scene, seed);
    const weather = new Weather(
      scene,
      operations >= LONG_RUN_OPERATIONS,
      (purpose) => new Random(seed, purpose),
    );
    try {
      await this.storm(load).finally(async () => {
        const ending = load.stop();
        await weather.stop();
        watcher.stopLooking();
        for (const line of scene.lines) line.calm();
        await ending;
      });
      await this.settle(watcher);
    } finally {
      await watcher.close();
    }
  }

  private async storm(load: Load): Promise<void> {
    const { gateway, history, operator, workshop } = this.scene;
    const { operations, kills, seed } = this.options;
    // Each disturbance loads code on its first use, which is no leak.
    await this.loadUntil(() => KINDS.every((kind) => history.countOf(kind) > 0));
    const share = Math.max(LONG_LIFE * operations - history.countOf("operations"), 0) / MEMORY_SAMPLES;
    for (let sample = 0; sample < MEMORY_SAMPLES; sample++) {
      if (!(await this.serve(share))) return;
      const memory = await operator.alone(() => gateway.memory({ collect: true }));
      history.memory.push({ operations: history.countOf("operations"), ...memory });
    }
    const restorer = new Restorer(this.scene, workshop, new Random(seed, "restorer"));
    for (let kill = 0; kill < kills; kill++) {
      const kind = RESTARTS[kill % RESTARTS.length] as string;
      await operator.alone(async () => {
        if (kind === RESTARTS[0]) await restorer.cutTransfer(() => operator.restart("kill"));
        else await operator.restart(kind === "shutdowns" ? "shutDown" : "kill");
      });
      history.count(kind);
      if (!(await this.serve((operations - history.countOf("operations")) / (kills - kill)))) return;
    }
    // A rare fault may be slow to come, above all in a short run.
    const missing = (): string[] => shortfalls(coverageIn(history, this.options));
    await this.loadUntil(() => !missing().some((event) => event.includes("readings")));
    load.thin();
    await this.loadUntil(() => missing().length === 0);
  }

  /** Waits for so many more operations. False if they did not come. */
  private async serve(operations: number): Promise<boolean> {
    const done = (): number => this.scene.history.countOf("operations");
    const goal = done() + operations;
    const isReached = await this.loadUntil(() => done() >= goal);
    this.options.onProgress?.(done());
    return isReached;
  }

  private async loadUntil(isDone: () => boolean): Promise<boolean> {
    const { gateway, history, operator } = this.scene;
    const isEnough = (): boolean => this.options.isEnough?.(history) ?? false;
    await until(() => {
      for (const line of df1Lines(this.scene)) line.countLineFaults();
      // While it restarts, it has no URL either.
      return isDone() || isEnough() || (!gateway.url && !operator.isBusy);
    }, this.deadline - performance.now());
    return isDone() && !isEnough();
  }

  /** On a clean line the gateway must come to rest by itself. Then its table and its journal are read. */
  private async settle(watcher: Watcher): Promise<void> {
    const { scene } = this;
    const { history, gateway } = scene;
    if (!gateway.url) return;
    if (!(await until(() => watcher.isUpToDate, HANG_MS)))
      history.hangs.push("A subscriber was not given the final values.");
    if (!(await until(() => this.hasNoWrites(), HANG_MS)))
      history.hangs.push("Writes were left in the gateway.");
    for (const plan of STATIONS.filter(({ line }) => !line.ethernet)) {
      if (!(await readTable(scene, plan)))
        history.surprises.push(`The slots of ${plan.name} could not be read.`);
    }
    const lastSeq = await readJournal(scene);
    // A backlog is paced, and may take minutes. It is enough that it moves.
    const goal = history.published.length + BACKLOG_PROOF;
    const isPublished = (): boolean =>
      history.published.length >= goal || (history.published.at(-1) ?? 0) >= lastSeq;
    if (!(await until(isPublished, HANG_MS)))
      history.hangs.push(`MQTT stopped at journal entry ${history.published.at(-1)} of ${lastSeq}.`);
  }

  /** Those whose callers gave up may outlast the load. */
  private async hasNoWrites(): Promise<boolean> {
    const path = "/v1/journal?type=write,command,recipe&order=newest&limit=1000";
    const page = await this.scene.client.send<{
      entries?: { seq: number; type: string; outcome: string; startSeq?: number }[];
    }>({ method: "GET", path });
    const { entries } = page?.body ?? {};
    const ended = new Set(entries?.filter(({ type }) => type === "recipe").map(({ startSeq }) => startSeq));
    return (
      entries?.every(
        ({ seq, outcome }) => outcome !== "pending" && (outcome !== "started" || ended.has(seq)),
      ) ?? false
    );
  }
}
