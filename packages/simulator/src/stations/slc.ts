import {
  DataTable,
  type DataTableOptions,
  type Execution,
  type Handlers,
  refuse,
  tableBytes,
} from "@kf2/data-table";
import {
  type Command,
  commands,
  encodeCounters,
  extStsOf,
  findCommand,
  type Message,
} from "@kf2/pccc-commands";
import { compatibilityFile } from "./compatibility.js";
import { releaseByte } from "./diagnostics.js";
import { fillWithProgram, littleEndian } from "./memory.js";
import { type FileOptions, modelNamed, type ProcessorMode } from "./options.js";
import { answerProgramRead } from "./slc-directory.js";
import { Station } from "./station.js";

/** Data bytes in one command (1770-6.5.16 7-8, 7-17, 7-18, 7-31, 7-32). */
type Limits = Readonly<Record<string, number>>;
const SMALL: Limits = {
  slcRead: 82,
  slcWrite: 82,
  slcElementRead: 82,
  slcElementWrite: 82,
  diagnosticLoop: 95,
  unprotectedRead: 95,
  unprotectedWrite: 94,
};
// biome-ignore format: a table
const LARGE: Limits = { slcRead: 236, slcWrite: 234, slcElementRead: 236, slcElementWrite: 234, diagnosticLoop: 236, unprotectedRead: 236, unprotectedWrite: 234 };

/** `port` and `code` are bytes 3 and 4 of the status. `later`: it has a key, floats and the PLC-5 commands. */
const MODELS = {
  "SLC 500": { port: 0x1f, code: 0x1a, limits: SMALL, later: false },
  "SLC 5/01": { port: 0x1f, code: 0x18, limits: SMALL, later: false },
  "SLC 5/02": { port: 0x1f, code: 0x25, limits: SMALL, later: false },
  "SLC 5/03": { port: 0x20, code: 0x49, limits: LARGE, later: true },
  "SLC 5/04": { port: 0x31, code: 0x5b, limits: LARGE, later: true },
  // The code of its Ethernet port is not known.
  "SLC 5/05": { port: 0x00, code: 0x78, limits: LARGE, later: true },
  "MicroLogix 1000": { port: 0x34, code: 0x58, limits: LARGE, later: false },
} as const;

export interface SlcOptions extends FileOptions {
  /** Default SLC 5/04. */
  readonly model?: keyof typeof MODELS | undefined;
  /** The input and output words of slot 0, slot 1 and so on, which make up the image files. */
  readonly slots?: DataTableOptions["slots"];
}

const DEFAULT_SLOTS = { I: [2, 2, 2, 2], O: [2, 2, 2, 2] };
const MICROLOGIX_FILES = { S2: 33, B3: 32, T4: 40, C5: 32, R6: 16, N7: 105 };
const SMALL_FILES = { ...MICROLOGIX_FILES, N7: 256, N9: 128 };
const LATER_FILES = { ...SMALL_FILES, S2: 83, F8: 100, ST10: 5 };
/** SLC 500 instruction set, H-1. */
const PLC5_COMMANDS: readonly Command[] = [
  commands.wordRangeRead,
  commands.wordRangeWrite,
  commands.typedRead,
  commands.typedWrite,
  commands.bitWrite,
  commands.readModifyWrite,
];
/** Where a PLC-5 gives one of these EXT STS, an SLC answers its own commands with a plain STS 10. */
const NO_SUCH_ADDRESS: readonly (number | undefined)[] = [0x06, 0x07];
const REMOTE_MODE_CODES = { program: 0x01, run: 0x06, test: 0x07 } as const;
const KEY_MODE_CODES = { program: 0x11, run: 0x1e } as const;
const NAME_BYTES = 11;
const LADDER_BYTES = 600;
const RAM_KBYTES = 16;
const NO_OWNER = 0xfc;
/** This is S:1/13, which is set when a major error has halted the processor. */
const HALTED = 0x2000;
/** These are S:1/5 and S:1/6, which say that forces are enabled and installed. */
const FORCES = 0x0060;

/** An SLC 500 or MicroLogix 1000. It has no physical commands, so its `memory` is only the data table. */
export class SlcStation extends Station {
  readonly family = "slc";
  readonly memory: Uint8Array;
  /** Program file 2. */
  ladder = new Uint8Array(LADDER_BYTES);
  private readonly table: DataTable;
  private readonly name: keyof typeof MODELS;
  private readonly release: number;

  constructor(options: SlcOptions) {
    super(options);
    const { model = "SLC 5/04", slots = DEFAULT_SLOTS } = options;
    this.name = model;
    const { later } = modelNamed<{ later: boolean }>(MODELS, model);
    const words = (image: "I" | "O"): number => slots[image].reduce((sum, each) => sum + each, 0) || 1;
    const defaults = this.isMicroLogix ? MICROLOGIX_FILES : later ? LATER_FILES : SMALL_FILES;
    const files = { O0: words("O"), I1: words("I"), ...(options.files ?? defaults) };
    const layout = { family: this.family, files, slots } as const;
    this.memory = new Uint8Array(tableBytes(layout));
    this.table = new DataTable({ ...layout, memory: this.memory });
    fillWithProgram(this.ladder, options.seed ?? this.number);
    this.release = releaseByte(options.series ?? "C", options.revision ?? "F");
  }

  protected readonly handlers: Handlers<Message> = {
    diagnosticLoop: (request) => {
      this.checkLimit("diagnosticLoop", request.data.length);
      return request;
    },
    diagnosticRead: ({ address }) => {
      if (address !== 0) refuse("badCommand", "an SLC takes only address 0");
      // The layouts have only the block of the DH+ port, so every model answers with that.
      return { data: encodeCounters("plc5-enhanced", this.counters) };
    },
    slcChangeMode: ({ mode }) => {
      const lacksStep = this.name === "SLC 500" || this.name === "SLC 5/01";
      if (this.isMicroLogix || (lacksStep && mode === "test-single-step"))
        refuse("badCommand", "no such mode");
      this.changeMode(mode === "program" || mode === "run" ? mode : "test");
    },
    micrologixChangeMode: ({ mode }) => {
      if (!this.isMicroLogix) refuse("badCommand", "only a MicroLogix has this command");
      this.changeMode(mode);
    },
  };

  protected override commandOf(message: Message): Command | undefined {
    const borrowed = findCommand(message, "plc5");
    const takesIt = MODELS[this.name].later && borrowed && PLC5_COMMANDS.includes(borrowed);
    return takesIt ? borrowed : super.commandOf(message);
  }

  protected tableOf(): DataTable {
    return this.table;
  }

  protected access(message: Message, command: Command): Execution & { table: DataTable } {
    const { size, data } = command.decodeRequest(message.body) as { size?: number; data?: Uint8Array };
    this.checkLimit(command.name, size ?? data?.length ?? 0);
    const { table } = this;
    const reply = answerProgramRead(message, command, this.name, table, this.ladder);
    if (reply) return { reply, changes: [], table };
    const file = compatibilityFile(table, command, this.isMicroLogix ? 7 : 9);
    const execution = table.execute(message, { ...file, wordAddressed: !this.countsBytes });
    if (!PLC5_COMMANDS.includes(command) && NO_SUCH_ADDRESS.includes(extStsOf(execution.reply)))
      refuse("badCommand", "the address is outside the data table");
    return { ...execution, table };
  }

  /** 1770-6.5.16 10-3 to 10-6. */
  protected status(): number[] {
    const { port, code, later } = MODELS[this.name];
    const product = this.isMicroLogix ? "1761-MICRO" : this.name.replace("SLC ", "");
    const mode = later && this.keyswitch !== "remote" ? KEY_MODE_CODES[this.keyswitch] : undefined;
    const flags = (this.statusWord(1) & (HALTED | FORCES)) | (mode ?? REMOTE_MODE_CODES[this.mode]);
    return [
      ...[0, 0xee, port, code, this.release],
      ...Array.from(product.padEnd(NAME_BYTES), (character) => character.charCodeAt(0)),
      ...[this.statusWord(6), flags, this.number].flatMap((word) => littleEndian(word)),
      ...[RAM_KBYTES, NO_OWNER],
    ];
  }

  private get isMicroLogix(): boolean {
    return this.name === "MicroLogix 1000";
  }

  /** S:2/8 makes ADDR count bytes, from the 5/02 on (1770-6.5.16 7-38). */
  private get countsBytes(): boolean {
    const hasBit = this.table.files.some(({ name, words }) => name === "S2" && words > 2);
    return hasBit && (MODELS[this.name].later || this.name === "SLC 5/02") && this.get("S:2/8") === true;
  }

  private checkLimit(command: string, bytes: number): void {
    if (bytes > (MODELS[this.name].limits[command] ?? bytes)) refuse("badCommand", "too long for this model");
  }

  private changeMode(mode: ProcessorMode): void {
    if (MODELS[this.name].later && this.keyswitch !== "remote")
      refuse("noPrivilege", "the key is not in REM");
    this.mode = mode;
  }
}
