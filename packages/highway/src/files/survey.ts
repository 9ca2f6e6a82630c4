import { type Area, type Family, parseWholeArea } from "@kf2/addressing";
import type { Command } from "@kf2/pccc-commands";
import { hasStatus } from "../channel/failures.js";
import { HighwayError } from "../errors.js";
import type { Node, RunOptions } from "../stations/node.js";

export interface DataFile {
  /** The file's name, such as N7. The one table of a 1774-PLC or PLC-2 is called plc2. */
  readonly name: string;
  /** The letters that the file's addresses start with. */
  readonly type: string;
  readonly elements: number;
}

export interface FileList {
  /** The files, in order of number. */
  readonly files: DataFile[];
  /** This is set if there may be other files, and says where. */
  readonly warning?: string;
}

/** Without a directory, a search ends after this many unused file numbers in a row. */
export const LONGEST_GAP = 16;
/** The most commands for one search. They take about three minutes of an idle line at 9600 bit/s. */
const MAX_COMMANDS = 4000;
const MAX_ELEMENTS = 0x10000;
/** Most files are shorter than this, so the search for the end starts here. */
const FIRST_GUESS = 64;

export function areaOf(family: Family, type: string, file: number): Area {
  const area = parseWholeArea(family, `${type}${family === "plc3" && file === 0 ? "" : file}`);
  if (!area) throw new RangeError(`${type}${file} is not a file`);
  return area;
}

/** Sends a station harmless reads, one at a time and in the background, and collects the files that they show. */
export class Survey {
  readonly files: DataFile[] = [];
  /** The station's latest refusal. */
  refusal: HighwayError | undefined;
  readonly options: RunOptions;
  private commands = 0;

  constructor(
    readonly node: Node,
    signal: AbortSignal,
  ) {
    this.options = { background: true, signal };
  }

  /** True once the search has sent its most commands, and must start no further file. */
  get isSpent(): boolean {
    return this.commands >= MAX_COMMANDS;
  }

  /**
   * Returns the reply, or undefined if the station has no such address or command. Any other failure is thrown, so that
   * a busy or silent station is never taken for one without the file. A command that is `optional` has a substitute, so
   * it may be refused for any reason.
   */
  async ask<Request, Reply>(
    command: Command<Request, Reply>,
    request: Request,
    optional?: "optional",
  ): Promise<Reply | undefined> {
    this.commands++;
    try {
      return await this.node.run(command, request, this.options);
    } catch (error) {
      if (!(error instanceof HighwayError)) throw error;
      if (!(optional ? isRefusal(error) : hasStatus(error, "address") || hasStatus(error, "unsupported")))
        throw error;
      this.refusal = error;
      return undefined;
    }
  }

  add({ key, fileType }: Area, elements: number): void {
    this.files.push({ name: key, type: fileType ?? "", elements });
  }
}

/** Returns true if the station answered, but not with what was asked for. */
export function isRefusal(error: unknown): boolean {
  if (!(error instanceof HighwayError)) return false;
  return (error.code === "plc-error" && !hasStatus(error, "busy")) || error.code === "malformed-reply";
}

/** Finds the length of a file whose element 0 exists, by doubling and then halving. */
export async function lengthOf(hasElement: (element: number) => Promise<unknown>): Promise<number> {
  let [least, most] = [1, FIRST_GUESS];
  while (most < MAX_ELEMENTS && (await hasElement(most))) [least, most] = [most + 1, 2 * most];
  while (least < most) {
    const middle = Math.floor((least + most) / 2);
    if (await hasElement(middle)) least = middle + 1;
    else most = middle;
  }
  return least;
}
