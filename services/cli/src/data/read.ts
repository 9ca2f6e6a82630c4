import type { Client, Item, ReadResult } from "@kf2/client";
import type { Command } from "commander";
import { connect, SHORT_TIMEOUT } from "../client/api.js";
import { EXIT } from "../exit.js";
import { example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { type DataOptions, dataCommand, findReadTargets, linesOf } from "./items.js";

interface Options extends DataOptions {
  readonly guard?: string;
}

export function readCommand(): Command {
  return dataCommand("read")
    .description("Read a station's addresses, or tags.")
    .argument("[address|tag...]", "the station's addresses, or more tags")
    .option(
      "--guard <tag|address>",
      "read the values between two equal readings of this, such as a part counter",
    )
    .addHelpText(
      "after",
      example(
        "kf2 read press N7:0 F8:0 T4:0",
        "kf2 read line1/011 N7:0 --count 10 --as hex",
        "kf2 read press.count oven.temp --json",
        "kf2 read press.rejects press.batchCount --guard press.count",
      ),
    )
    .action(read);
}

async function read(first: string, rest: string[], options: Options): Promise<void> {
  const api = connect(options);
  const targets = await findReadTargets(api, first, rest, options);
  const items = targets.map(({ item }) => item);
  const guard =
    options.guard === undefined ? undefined : await findGuard(api, options.guard, items[0] as Item);
  const answer = guard ? await api.readGuarded(items, guard) : { results: await api.readAll(items) };
  const { results } = answer;
  const heading = items.some((item) => "tag" in item) ? "Tag" : "Address";
  const lines = targets.flatMap((each, index) => linesOf(each, results[index] as ReadResult));
  if (options.json) printJson(answer);
  else print(table(lines.map(({ name, value }) => ({ [heading]: name, Value: value }))));

  const faults = new Set(
    results.flatMap((result) => (result.quality === "bad" ? [result.error.detail] : [])),
  );
  for (const fault of faults) tell(fault);
  if (faults.size > 0) process.exitCode = EXIT.station;
}

/** A guard is a tag, or else an address in the station that is being read. */
async function findGuard(api: Client, name: string, first: Item): Promise<Item> {
  if ("tag" in first || (await api.findTag(name, SHORT_TIMEOUT))) return { tag: name };
  return { port: first.port, station: first.station, address: name };
}
