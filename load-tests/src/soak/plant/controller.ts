import { type Message, replyTo } from "@kf2/pccc-commands";
import { createStation, type Station } from "@kf2/simulator";
import type { Random } from "../../support/random.js";
import type { History } from "../history.js";
import { effectsOf, FAMILIES } from "./families.js";
import { Ladder } from "./ladder.js";
import { type StationPlan, TABLE_WORDS, valuesOf } from "./layout.js";
import type { Values } from "./values.js";

const STS = { badCommand: 0x10, badAddress: 0x50, disabled: 0x60, extended: 0xf0 };
/** No write starts this high. */
const LATER_PACKETS_WORD = 256;
const EXT_STS_NOTHING_THERE = Uint8Array.of(0x06);

/** One simulated station, and the record of what it held and did. */
export class Controller {
  readonly station: Station;
  readonly ladder: Ladder | undefined;
  /** Its one file has been deleted. The words live on, as if a later download brought them back. */
  lacksFile = false;
  /** When it was cut off from the highway or the line, while it is. */
  deadSince: number | undefined;

  constructor(
    readonly plan: StationPlan,
    private readonly history: History,
    private readonly values: Values,
    random: Random,
    refusesWrite: (isLaterPacket: boolean) => boolean,
  ) {
    const { number, family, regions } = plan;
    this.station =
      family === "plc5" || family === "slc" || family === "plc3"
        ? createStation({
            family,
            number,
            files: { N7: TABLE_WORDS, ...(plan.hasInstruments && { T4: 1 }) },
            ...(family === "plc3" && { symbols: {} }),
          })
        : createStation({ family, number });
    const { first, length } = regions.recipe ?? regions.bits;
    const initial = values.initial(plan);
    for (let word = regions.moving.first; word < (plan.isMachine ? TABLE_WORDS : first + length); word++)
      this.set(word, initial.slice(word, word + 1));
    this.ladder = plan.isMachine ? new Ladder(this, random) : undefined;
    const { read, wordWrite, bitWrite } = FAMILIES[family];
    this.station.override(read, (command, usual) => (this.lacksFile ? this.noSuchFile(command) : usual()));
    for (const name of [wordWrite, bitWrite]) {
      this.station.override(name, (command, usual) => {
        if (this.lacksFile) return this.noSuchFile(command);
        const isLaterPacket = effectsOf(command, family).some(({ word }) => word >= LATER_PACKETS_WORD);
        return refusesWrite(isLaterPacket) ? replyTo(command, STS.disabled) : usual();
      });
    }
  }

  /** What words hold at this moment. */
  peek(word: number, count = 1): number[] {
    return valuesOf(this.station.get(FAMILIES[this.plan.family].address({ word }), { count }));
  }

  /** Records what a command that it has carried out wrote. */
  executed(command: Message): void {
    const { name: station, family } = this.plan;
    for (const effect of effectsOf(command, family)) {
      const { word, values } = effect;
      this.ladder?.react(effect);
      const at = performance.now();
      this.history.executions.push({ station, ...effect, at });
      this.history.held.push({ station, word, values: this.peek(word, values.length), at });
    }
  }

  move(): void {
    const { first, length } = this.plan.regions.moving;
    const { values } = this.values.words(this.plan, first, length);
    this.set(first, values);
    this.ladder?.move(values[0] as number);
  }

  set(word: number, values: readonly number[]): void {
    this.station.set(FAMILIES[this.plan.family].address({ word }), [...values]);
    this.history.held.push({ station: this.plan.name, word, values, at: performance.now() });
  }

  private noSuchFile(command: Message): Message {
    const { family } = this.plan;
    if (family === "plc5" || family === "plc3") return replyTo(command, STS.extended, EXT_STS_NOTHING_THERE);
    return replyTo(command, family === "slc" ? STS.badCommand : STS.badAddress);
  }
}
