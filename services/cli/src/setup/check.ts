import { ConfigError, warningsOf } from "@kf2/gateway/config";
import { Command } from "commander";
import { EXIT } from "../exit.js";
import { chosenConfig, configOption, example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { readConfig } from "./config-file.js";

export function checkCommand(): Command {
  return new Command("check")
    .description("Check a config and its tag files, without opening any port.")
    .argument("[file]", "the same as --config")
    .addOption(configOption())
    .option("--json", "print JSON, for scripts")
    .addHelpText("after", example("kf2 check kf2.yaml"))
    .action((file: string | undefined, { json }: { json?: boolean }, command: Command) =>
      check(chosenConfig(file, command), json === true),
    );
}

function check(file: string, asJson: boolean): void {
  try {
    const { config } = readConfig(file);
    const { ports, tags } = config;
    const warnings = warningsOf(config);
    const stations = ports.flatMap((port) => port.stations);
    const counts = { ports: ports.length, stations: stations.length, tags: tags.all.length };
    const summary = Object.entries(counts).map(
      ([kind, count]) => `${count} ${count === 1 ? kind.slice(0, -1) : kind}`,
    );
    if (asJson) {
      printJson({ valid: true, ...counts, ...(warnings.length > 0 && { warnings }) });
    } else {
      for (const warning of warnings) tell(`Warning: ${warning}`);
      print(`${file} is valid: ${summary.join(", ")}.`);
    }
  } catch (error) {
    if (!asJson || !(error instanceof ConfigError)) throw error;
    printJson({ valid: false, faults: error.faults });
    process.exitCode = EXIT.usage;
  }
}
