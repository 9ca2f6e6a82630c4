import { resolve } from "node:path";
import { AddressError, parseStationNumber } from "@kf2/addressing";
import { type Command, InvalidArgumentError, Option } from "commander";

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const number = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (number >= min && number <= max) return number;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Parses a station number, which is written in octal. */
export function stationNumber(text: string): number {
  try {
    return parseStationNumber(text);
  } catch (error) {
    throw error instanceof AddressError ? new InvalidArgumentError(error.message) : error;
  }
}

/** Makes a device's path absolute, because a config resolves paths from its own folder. A name such as COM3 is kept. */
export function devicePath(typed: string): string {
  return typed.includes("/") ? resolve(typed) : typed;
}

export function configOption(): Option {
  return new Option("-c, --config <file>", "the YAML or JSON config").default("kf2.yaml");
}

/** Returns the config file, which may be named by an argument or by `--config`. */
export function chosenConfig(file: string | undefined, command: Command): string {
  const option: string = command.getOptionValue("config");
  if (file === undefined) return option;
  if (command.getOptionValueSource("config") === "default" || option === file) return file;
  return command.error(`error: two configs are named, ${file} and ${option}. Name only one.`);
}

export function example(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Turns a time, or an age such as 8h, into ISO 8601. A time with no zone is local. */
export function pointInTime(text: string): string {
  const [, amount, unit = ""] = /^(\d{1,6})([smhd])$/.exec(text) ?? [];
  // JavaScript would take a date alone as UTC.
  const written = /^\d{4}-\d\d-\d\d/.test(text) ? text.replace(/^.{10}$/, "$&T00:00") : Number.NaN;
  const time = new Date(amount ? Date.now() - Number(amount) * (UNIT_MS[unit] as number) : written);
  if (!Number.isNaN(time.getTime())) return time.toISOString();
  throw new InvalidArgumentError("Give a time such as 2026-01-05T08:00, or an age such as 30m, 8h or 7d.");
}
