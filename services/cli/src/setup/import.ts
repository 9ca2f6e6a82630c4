import { FAMILIES, type Family } from "@kf2/addressing";
import { checkTagRow } from "@kf2/gateway/config";
import { ImportError, type Imported, importTags, type Remark, readTextFile } from "@kf2/tag-files";
import { Command, Option } from "commander";
import { usage } from "../exit.js";
import { example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";

interface Options {
  readonly family: Family;
  readonly plc?: string;
  readonly json?: boolean;
}

/** A Kepware project takes about 600 bytes for each tag. */
const MAX_EXPORT_MB = 64;

export function importCommand(): Command {
  return new Command("import")
    .description(
      "Print a tag file made from an export of RSLogix 5 or 500, InTouch, RSView32, FactoryTalk View or Kepware.",
    )
    .argument("<file>", "the export; its format is recognized")
    .addOption(
      new Option("--family <family>", "the controller's family").choices(FAMILIES).makeOptionMandatory(),
    )
    .option("--plc <name>", "the PLC whose tags to take, if the export has several")
    .option("--json", "print JSON, for scripts")
    .addHelpText(
      "after",
      example(
        "kf2 import PRESS.CSV --family plc5 > press-tags.csv",
        "kf2 import db.csv --family slc --plc Packer > packer-tags.csv",
      ),
    )
    .action(importFile);
}

function importFile(file: string, options: Options): void {
  const imported = convert(file, options);
  const { format, csv, tags, leftOut, notes } = imported;
  if (!options.json || tags === 0) {
    const lines = [
      ...leftOut.map((row) => remarkLine(file, row, "Left out. ")),
      ...notes.map((note) => remarkLine(file, note)),
    ];
    if (lines.length > 0) tell(lines.join("\n"));
  }
  if (tags === 0)
    throw usage(`${file} is ${format}, but none of its rows is a tag of family ${options.family}.`);
  if (options.json) {
    printJson(imported);
    return;
  }
  print(csv.slice(0, -1));
  tell(`${file} is ${format}: ${counted(tags, "tag")} imported, ${counted(leftOut.length, "row")} left out.`);
}

function convert(file: string, { family, plc }: Options): Imported {
  let text: string;
  try {
    text = readTextFile(file, MAX_EXPORT_MB);
  } catch (error) {
    throw usage((error as Error).message);
  }
  try {
    return importTags(text, { plc, family, check: (settings) => checkTagRow(family, settings) });
  } catch (error) {
    throw error instanceof ImportError ? usage(remarkLine(file, error)) : error;
  }
}

function remarkLine(file: string, { line, key, message }: Remark, lead = ""): string {
  return [line ? `${file}:${line}` : file, key, lead + message]
    .filter(Boolean)
    .join(": ")
    .replaceAll("\n", " ");
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
