// What goes wrong for a while, beyond the random faults of the lines.
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "@kf2/client";
import type { Random } from "../support/random.js";
import { df1Lines } from "./actors/actor.js";
import type { FaultyBroker } from "./host/broker.js";
import type { FaultyHost } from "./host/faulty-host.js";
import { KEYS } from "./keys.js";
import { itemOf, STATIONS, stationsOn } from "./plant/layout.js";
import type { PortConfig } from "./plant/line.js";
import type { Workshop } from "./plant/workshop.js";
import { type Audience, rearrange } from "./rearrange.js";

export interface Scene extends Audience {
  readonly host: FaultyHost;
  readonly broker: FaultyBroker;
  readonly workshop: Workshop;
}

export type Undo = () => unknown;
/** Starts a disturbance. */
export type Disturb = (scene: Scene, random: Random) => Undo | Promise<Undo>;

/** The disturbances of one group take turns, and the groups overlap. */
export interface Group {
  /** They need the gateway process to themselves. */
  readonly isAlone?: boolean;
  /** In a long run, the pause before each is up to this long, so that the gateway mostly works. */
  readonly pauseMs: number;
  readonly kinds: Readonly<Record<string, Disturb>>;
}

const RATE_LIMIT = { max: 20, windowMs: 200 };
const GREEDY_INTERVAL_MS = 10;
/** For the journal to run into a full disk. */
const FILL_MS = 200;

function disk(faults: { syncMs?: number; isFull?: boolean }): Disturb {
  return ({ host }) => {
    host.setDisk(faults);
    return () => host.setDisk();
  };
}

function cutOff(victim: { deadSince: number | undefined }): Undo {
  victim.deadSince = performance.now();
  return () => {
    victim.deadSince = undefined;
  };
}

const DISK: Group = {
  pauseMs: 40_000,
  kinds: {
    "slow disks": disk({ syncMs: 100 }),
    "stalled disks": disk({ syncMs: 60_000 }),
    "full disks": disk({ isFull: true }),
    "reloads on a full disk": async (scene) => {
      const { operator, host } = scene;
      await operator.alone(() =>
        rearrange(scene, async () => {
          host.setDisk({ isFull: true });
          await sleep(FILL_MS);
        }).finally(() => host.setDisk()),
      );
      return () => undefined;
    },
  },
};

const PROCESS: Group = {
  isAlone: true,
  pauseMs: 30_000,
  kinds: {
    "stopped processes": ({ gateway }) => {
      gateway.setStopped(true);
      return () => gateway.setStopped(false);
    },
    "rate limits": async ({ operator }) => {
      const limit = (rateLimit: object | undefined): Promise<void> => {
        operator.config.http.rateLimit = rateLimit;
        return operator.apply();
      };
      await limit(RATE_LIMIT);
      return () => limit(undefined);
    },
    "reloads that forbid writes": async ({ operator, history }, random) => {
      const { name, line } = random.pick(STATIONS);
      const allow = (writable: string[]): Promise<void> => {
        Object.assign(operator.config.ports[line.name]?.stations[name] ?? {}, { writable });
        return operator.apply();
      };
      await allow([]);
      const from = performance.now();
      return () => {
        history.bans.push({ station: name, from, to: performance.now() });
        return allow(["*"]);
      };
    },
    "reloads that move tags and remove a key": async (scene) => {
      await rearrange(scene);
      return () => undefined;
    },
    "reloads that reopen a line": async ({ operator, lines }, random) => {
      const port = operator.config.ports[random.pick(lines).plan.name] as PortConfig;
      port.queueLimit = port.queueLimit === 999 ? 1000 : 999;
      await operator.apply();
      return () => undefined;
    },
  },
};

const SURROUNDINGS: Group = {
  pauseMs: 5000,
  kinds: {
    "clock steps": ({ host }, random) => {
      host.setClock(random.pick([-1, 1]));
      return () => host.setClock(0);
    },
    "broker outages": ({ broker }) => {
      broker.setOutage(true);
      return () => broker.setOutage(false);
    },
    "greedy subscribers": ({ gateway, lines }, random) => {
      const items = stationsOn(random.pick(lines).plan).map((plan) => {
        const { moving, recipe } = plan.regions;
        return { ...itemOf(plan, { word: moving.first }), count: recipe?.length ?? moving.length };
      });
      if (!gateway.url) return () => undefined;
      const options = {
        intervalMs: GREEDY_INTERVAL_MS,
        onValues: () => undefined,
        onError: () => subscription.close(),
      };
      const subscription = new Client({ url: gateway.url, key: KEYS.actors.key }).subscribe(items, options);
      return () => subscription.close();
    },
  },
};

const LINE: Group = {
  pauseMs: 5000,
  kinds: {
    echoes: (scene, random) => {
      const { simulator } = random.pick(df1Lines(scene));
      simulator.setEcho(true);
      return () => simulator.setEcho(false);
    },
    "cables pulled from a busy line": ({ lines }, random) => {
      const line = random.pick(lines);
      line.setDead(true);
      return () => line.setDead(false);
    },
  },
};

const STATION: Group = {
  pauseMs: 3000,
  kinds: {
    "files that vanish and return": ({ lines }, random) => {
      const controller = random.pick(random.pick(lines).controllers);
      controller.lacksFile = true;
      return () => {
        controller.lacksFile = false;
      };
    },
    "stations cut off": ({ lines }, random) => cutOff(random.pick(random.pick(lines).controllers)),
  },
};

const WORKSHOP: Group = {
  pauseMs: 20_000,
  kinds: { "cables pulled from an idle line": ({ workshop }) => cutOff(workshop) },
};

export const GROUPS = [DISK, PROCESS, SURROUNDINGS, LINE, STATION, WORKSHOP];

export const KINDS = GROUPS.flatMap(({ kinds }) => Object.keys(kinds));
