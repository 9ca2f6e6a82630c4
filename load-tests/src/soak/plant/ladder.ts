import type { Station } from "@kf2/simulator";
import type { Random } from "../../support/random.js";
import type { Data } from "../history.js";
import { isCommit, MACHINE, type StationPlan } from "./layout.js";

/** What the ladder does to the recipes, in turn, so that even a short run meets each. */
const MOODS = ["obliging", "clamping", "obliging", "busy", "deaf", "obliging", "forgetful"] as const;
/** The value that a clamp leaves. */
const LIMIT = 500;
/** These two are counted in the machine's commands, so that they keep pace with a slow computer. */
const BUSY_COMMANDS = 12;
const PART_RATE = 0.1;
const ACCEPT_MS = 30;

interface Controller {
  readonly plan: StationPlan;
  readonly station: Station;
  /** Changes words, and records that it held them. */
  set(word: number, values: readonly number[]): void;
}

/** The program of a station that takes recipes and makes parts. */
export class Ladder {
  /** While this is set, the float holds it. It is NaN or an infinity. */
  oddFloat: number | undefined;
  private mood: (typeof MOODS)[number] = "obliging";
  private recipes: number;
  private busyFor = 0;
  private isAccepted = false;
  private accepting: NodeJS.Timeout | undefined;
  private part = 0;

  constructor(
    private readonly controller: Controller,
    private readonly random: Random,
  ) {
    this.recipes = random.below(MOODS.length);
    this.showFlags();
    this.finishPart();
  }

  /** It scans at once, so nobody can read a value before it is clamped. */
  react({ word, bit, values }: Omit<Data, "station">): void {
    const { random } = this;
    if (word !== MACHINE.handshake.word) {
      if (this.mood === "clamping" && bit === undefined)
        this.controller.set(word + random.below(values.length), [LIMIT]);
      return;
    }
    clearTimeout(this.accepting);
    if (!isCommit(values[0] as number)) {
      this.mood = MOODS[++this.recipes % MOODS.length] as typeof this.mood;
      if (this.mood === "busy") this.busyFor = BUSY_COMMANDS;
      this.showFlags(this.mood === "forgetful");
    } else if (this.mood !== "deaf") {
      this.accepting = setTimeout(() => this.showFlags(true), random.below(ACCEPT_MS));
    }
  }

  /** Call it after each command. The float and the timer follow the station's first moving word. */
  move(value: number): void {
    const { plan, station } = this.controller;
    if (this.busyFor > 0 && --this.busyFor === 0) this.showFlags();
    if (this.random.chance(PART_RATE)) this.finishPart();
    if (!plan.hasInstruments) return;
    const words = [...new Uint16Array(Float32Array.of(this.oddFloat ?? value).buffer)];
    station.set(`N7:${MACHINE.float.word}`, plan.family === "slc" ? words : words.reverse(), {
      as: "uint16",
    });
    station.set("T4:0.ACC", value);
  }

  /** The counter and every field hold the part's number. */
  private finishPart(): void {
    this.part = (this.part + 1) & 0x7fff;
    for (const { word } of [MACHINE.counter, ...MACHINE.fields]) this.controller.set(word, [this.part]);
  }

  private showFlags(isAccepted = this.isAccepted): void {
    this.isAccepted = isAccepted;
    const word =
      (Number(this.busyFor === 0) << MACHINE.idle.bit) | (Number(isAccepted) << MACHINE.accepted.bit);
    this.controller.set(MACHINE.idle.word, [word]);
  }
}
