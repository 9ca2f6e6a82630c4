import { writeFile } from "node:fs/promises";
import { arch, release, type } from "node:os";
import { VERSION } from "@kf2/gateway/version";
import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect, SHORT_TIMEOUT } from "../client/api.js";
import { asCliError, usage } from "../exit.js";
import { configOption, example, wholeNumber } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { configWithoutSecrets } from "./config.js";
import { examinePort } from "./port.js";

interface Options extends ClientFlags {
  readonly config: string;
  readonly seconds: number;
}

export function reportCommand(): Command {
  return clientCommand("report")
    .description(
      "Save what a bug report needs: versions, the config without its secrets, each station's status and " +
        "counters, and a short trace of each line. It only reads, and it never dials a modem. The file does " +
        "hold names, network addresses and the values that crossed the line, so look at it before you send it.",
    )
    .argument("[file]", "a new file to save it in (default: kf2-report-<UTC time>.json)")
    .addOption(configOption())
    .option("--seconds <number>", "the least time for which to trace each line", wholeNumber(0, 300), 5)
    .addHelpText("after", example("kf2 report", "kf2 report press-fault.json --config /etc/kf2/kf2.yaml"))
    .action(report);
}

async function report(named: string | undefined, options: Options): Promise<void> {
  const created = new Date().toISOString();
  const file = named ?? `kf2-report-${created.replace(/[-:]|\.\d+/g, "")}.json`;
  const api = connect(options);
  const missing: string[] = [];
  /** A report matters most when something is broken, so a part that fails is only noted. */
  const attempt = <Part>(name: string, gather: () => Promise<Part>): Promise<Part | undefined> =>
    gather().catch((error: unknown) => {
      missing.push(`The report lacks ${name}. ${asCliError(error).message}`);
      return undefined;
    });

  const config = await attempt("the config", async () => configWithoutSecrets(options.config));
  const gateway = await attempt("the gateway's state", async () => {
    const [{ version, journalFault }, ports] = await Promise.all([
      api.session(SHORT_TIMEOUT),
      api.ports(SHORT_TIMEOUT),
    ]);
    tell("Reading each station's status and counters, and tracing the lines...");
    return {
      version,
      journalFault,
      ports: await Promise.all(ports.map((port) => examinePort(api, port, options.seconds))),
    };
  });
  const versions = { kf2: VERSION, node: process.version, system: `${type()} ${release()} ${arch()}` };
  const contents = { format: "kf2-report", version: 1, created, versions, missing, config, gateway };
  await writeFile(file, `${JSON.stringify(contents, null, 1)}\n`, { flag: "wx", mode: 0o600 }).catch(
    (error: Error) => {
      throw usage(
        `Cannot save the report: ${error.message}. Name a new file in a folder that you can write to.`,
      );
    },
  );
  if (options.json) return printJson({ file, missing });
  for (const note of missing) tell(note);
  print(`Saved ${file}. It holds no keys or passwords, but it does hold names, addresses and values.`);
}
