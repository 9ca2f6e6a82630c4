import { setFlagsFromString } from "node:v8";
import { Client } from "@kf2/client";
import { Command, Option } from "commander";
import { usage } from "../exit.js";

export interface ClientFlags {
  readonly url: string;
  readonly key?: string;
  readonly json?: boolean;
}

/** Adds the options that name a gateway. */
export function gatewayOptions(command: Command, heading = "Gateway:"): Command {
  return command
    .optionsGroup(heading)
    .addOption(new Option("--url <url>", "the gateway").env("KF2_URL").default("http://127.0.0.1:8770"))
    .addOption(new Option("--key <key>", "an API key; other users can see arguments").env("KF2_KEY"));
}

export function clientCommand(name: string): Command {
  return gatewayOptions(new Command(name), "Gateway and output:")
    .option("--json", "print JSON, for scripts")
    .optionsGroup("Options:");
}

/** This timeout is for requests that the gateway answers from its memory. Other requests may wait for a slow line, or a modem's call. */
export const SHORT_TIMEOUT = { timeoutMs: 15_000 };

export function connect({ url, key }: ClientFlags): Client {
  // The parser of `fetch` is WebAssembly. Before Node 24, it is optimized at once, which a short command never repays.
  if (Number.parseInt(process.versions.node, 10) < 24) setFlagsFromString("--liftoff-only");
  try {
    return new Client({ url: /^\w+:\/\//.test(url) ? url : `http://${url}`, key });
  } catch (error) {
    throw usage((error as Error).message.replace(/^The URL/, "--url or KF2_URL"));
  }
}
