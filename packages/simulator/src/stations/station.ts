import {
  type Area,
  type As,
  type Dialect,
  type Family,
  prepareWrite,
  type SelectOptions,
  select,
  type Value,
} from "@kf2/addressing";
import {
  type CommandName,
  type DataTable,
  type Execution,
  type Handlers,
  Refusal,
  refuse,
  respond,
  serve,
} from "@kf2/data-table";
import {
  type Command,
  decodeMessage,
  encodeMessage,
  findCommand,
  type Message,
  REPLY_BIT,
  replyTo,
} from "@kf2/pccc-commands";
import type { SimulatedStation } from "../station.js";
import { EXCHANGE_COUNTERS } from "./diagnostics.js";
import type { CommonOptions, Keyswitch, ProcessorMode } from "./options.js";

/** Answers in the station's place. `usual` executes the command as ever; `undefined` sends no reply. */
export type Override = (command: Message, usual: () => Message) => Message | undefined;

const HEADER_BYTES = 6;
const DIAGNOSTIC_CMD = 0x06;

/** What the controllers of all families have in common. */
export abstract class Station implements SimulatedStation {
  abstract readonly family: Family;
  readonly number: number;
  /** The live memory: data table and program. */
  abstract readonly memory: Uint8Array;
  /** The diagnostic counters by name. A test may raise those that no simulated event does. */
  counters: Record<string, number> = {};
  /** What Set Variables and its kin last sent, on the modules that take them. */
  readonly linkSettings: { ticks?: number; naks?: number; enqs?: number } = {};
  /** Called after each command, so that a simulated ladder can answer it before the next one arrives. */
  afterCommand?: (() => void) | undefined;

  /** The commands that do not work on the data table. */
  protected abstract readonly handlers: Handlers<Message>;
  protected readonly linkHandlers: Handlers<Message> = {
    setTimeout: (settings) => Object.assign(this.linkSettings, settings),
    setNaks: (settings) => Object.assign(this.linkSettings, settings),
    setEnqs: (settings) => Object.assign(this.linkSettings, settings),
    setVariables: (settings) => Object.assign(this.linkSettings, settings),
  };

  private readonly overrides = new Map<string, Override>();
  private currentMode: ProcessorMode;
  private key: Keyswitch;

  protected constructor({ number, keyswitch = "remote", mode }: CommonOptions) {
    this.number = number;
    this.key = keyswitch;
    this.currentMode = mode ?? (keyswitch === "program" ? "program" : "run");
  }

  get mode(): ProcessorMode {
    return this.currentMode;
  }

  set mode(mode: ProcessorMode) {
    this.currentMode = mode;
  }

  get keyswitch(): Keyswitch {
    return this.key;
  }

  /** Turning the key to run or program also changes the mode. */
  set keyswitch(position: Keyswitch) {
    this.key = position;
    if (position !== "remote") this.mode = position;
  }

  /** Whether the program is being scanned. */
  get running(): boolean {
    return this.mode !== "program";
  }

  /** Reads an address in the family's notation, whatever state the station is in. */
  get(address: string, options?: SelectOptions): Value {
    const selection = select(this.dialect, address, options);
    return this.tableOf(selection.area).read(selection);
  }

  set(address: string, value: Value, options?: { as?: As }): void {
    const write = prepareWrite(this.dialect, address, value, options);
    const table = this.tableOf(write.area);
    table.apply(table.changesFor(write));
  }

  /** A copy of the memory, in the order of physical addresses. */
  snapshot(): Uint8Array {
    return this.memory.slice();
  }

  /** Loses program and data, as with a dead battery. */
  wipe(): void {
    this.memory.fill(0);
  }

  /** Replaces the answer to one command. Returns a function that undoes this. */
  override(name: CommandName, override: Override): () => void {
    this.overrides.set(name, override);
    return () => this.overrides.delete(name);
  }

  /** Answers one command with an error, without executing it. Returns a function that undoes this. */
  refuse(name: CommandName, sts: number, extSts?: number): () => void {
    const body = Uint8Array.from(extSts === undefined ? [] : [extSts]);
    return this.override(name, (command) => replyTo(command, sts, body));
  }

  execute(bytes: Uint8Array): Uint8Array | undefined {
    if (bytes.length < HEADER_BYTES) return undefined;
    const message = decodeMessage(bytes);
    if (message.cmd & REPLY_BIT) return undefined;
    for (const name of EXCHANGE_COUNTERS) this.counters[name] = (this.counters[name] ?? 0) + 1;
    const command = this.commandOf(message);
    const usual = (): Message => respond(message, () => this.answer(message, command));
    const override = command && this.overrides.get(command.name);
    const reply = override ? override(message, usual) : usual();
    const replyBytes = reply && encodeMessage(reply);
    this.afterCommand?.();
    return replyBytes;
  }

  protected get dialect(): Dialect {
    return { family: this.family };
  }

  /** A word of the status file, or 0 if the file does not reach that far. */
  protected statusWord(word: number): number {
    try {
      return Number(this.get(`S:${word}`)) & 0xffff;
    } catch (error) {
      if (error instanceof Refusal) return 0;
      throw error;
    }
  }

  protected commandOf(message: Message): Command | undefined {
    return findCommand(message, this.family);
  }

  protected abstract tableOf(area: Area): DataTable;

  /** The block that Diagnostic Status returns. */
  protected abstract status(): number[];

  /** Works out a data command, or refuses it as the station's state demands. Returns the table it is for. */
  protected abstract access(message: Message, command: Command): Execution & { table: DataTable };

  private answer(message: Message, command: Command | undefined): Message {
    if (!command) refuse("badCommand", "the family has no such command");
    if (command.effect === "program" || command.cmd === DIAGNOSTIC_CMD) {
      const common: Handlers<Message> = {
        diagnosticLoop: (request) => request,
        diagnosticStatus: () => ({ data: Uint8Array.from(this.status()) }),
        diagnosticCountersReset: () => {
          this.counters = {};
        },
      };
      return serve(message, command, { ...common, ...this.handlers }, message);
    }
    const { table, reply, changes } = this.access(message, command);
    table.apply(changes);
    return reply;
  }
}
