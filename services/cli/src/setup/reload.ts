import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect } from "../client/api.js";
import { example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";

/** A config of 100,000 tags takes most of a minute to load. */
const TIMEOUT_MS = 150_000;

export function reloadCommand(): Command {
  return clientCommand("reload")
    .description(
      "Have a running gateway apply its config and tag files again. One with a fault changes nothing.",
    )
    .addHelpText("after", example("kf2 reload"))
    .action(reload);
}

async function reload(options: ClientFlags): Promise<void> {
  const report = await connect(options).reload({ timeoutMs: TIMEOUT_MS });
  if (options.json) return printJson(report);
  const { changes, total, needsRestart, warnings } = report;
  for (const { change, key } of changes) print(`${change.padEnd(7)}  ${key}`);
  if (total > changes.length) print(`and ${total - changes.length} more`);
  print(
    total === 0
      ? "Reloaded. Nothing has changed."
      : `Reloaded, with ${total} ${total === 1 ? "change" : "changes"}.`,
  );
  for (const warning of warnings) tell(`Warning: ${warning}`);
  if (needsRestart.length > 0) tell(`Restart the gateway to apply: ${needsRestart.join(", ")}.`);
}
