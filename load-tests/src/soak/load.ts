import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../support/random.js";
import type { Actor } from "./actors/actor.js";
import { bridgeClient } from "./actors/bridge-client.js";
import { message } from "./actors/messages.js";
import { opcUaWriter } from "./actors/opcua-writer.js";
import { readPart } from "./actors/part-reader.js";
import { read } from "./actors/reader.js";
import { sendRecipe } from "./actors/recipe-writer.js";
import { write } from "./actors/writer.js";
import type { Scene } from "./disturbances.js";
import { LINES, type LinePlan } from "./plant/layout.js";

/** On each line. Ethernet is so much faster that more readers there would make up most of the run. */
const READERS = { serial: 16, ethernet: 2, thinned: 2 };
const LATER_ACTORS: readonly Actor[] = [...Array(3).fill(sendRecipe), readPart];
/** Without it, the instant refusals of a port that is down would make up most of the run. */
const PAUSE_AFTER_FAILURE_MS = 250;

/** Concurrent readers, writers, bridge clients and PLC messages, each starting its next operation when the last has ended. */
export class Load {
  private isStopped = false;
  private isThin = false;
  private readonly workers: Promise<void>[];

  constructor(
    private readonly stage: Scene,
    seed: number,
  ) {
    this.workers = LINES.flatMap((line) => {
      const readers = line.ethernet ? READERS.ethernet : READERS.serial;
      const actors: Actor[] = [...Array(readers).fill(read), write, write];
      // There is one source of PLC messages, so that a station's serial numbers arrive in order.
      if (!line.ethernet) actors.push(message);
      if (!stage.isFirstRelease)
        actors.push(
          bridgeClient("df1"),
          bridgeClient("ethernet-ip"),
          ...LATER_ACTORS,
          opcUaWriter(stage.opcUa),
        );
      return actors.map((actor, index) =>
        this.work(
          actor,
          line,
          new Random(seed, `actor ${line.name} ${index}`),
          index < readers - READERS.thinned,
        ),
      );
    });
  }

  /** Leaves more of the lines and the computer to the operations that take many commands. */
  thin(): void {
    this.isThin = true;
  }

  /** Resolves when every operation under way has ended. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all(this.workers);
  }

  private async work(actor: Actor, line: LinePlan, random: Random, isSpare: boolean): Promise<void> {
    const { stage } = this;
    while (!this.isStopped && !(isSpare && this.isThin)) {
      if (stage.gateway.url) {
        const wentWell = await actor(stage, line, random);
        stage.history.count("operations");
        stage.history.count("operations that succeeded", Number(wentWell));
        if (wentWell) continue;
      }
      await sleep(PAUSE_AFTER_FAILURE_MS);
    }
  }
}
