import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { Command, Option } from "commander";
import { type ClientFlags, connect, gatewayOptions } from "../client/api.js";
import { CliError, EXIT, stopSignal } from "../exit.js";
import { example, wholeNumber } from "../options.js";
import { print, tell } from "../terminal/output.js";
import { explainListening } from "./listening.js";

/** This is the last release that supports Node 20. A test holds it to the version in services/opcua. */
const LIBRARY = "node-opcua@2.182.2";

interface Options extends ClientFlags {
  readonly host: string;
  readonly port: number;
  readonly hostname?: string[];
  readonly dataDir: string;
  readonly secure?: boolean;
}

export function opcuaCommand(): Command {
  return gatewayOptions(new Command("opcua"))
    .description("Serve a running gateway's tags over OPC UA, until SIGTERM or Ctrl+C.")
    .optionsGroup("Options:")
    .option("--port <number>", "the TCP port to listen on", wholeNumber(0, 65_535), 4840)
    .option("--host <address>", "the address to listen on; beyond loopback, --secure applies", "127.0.0.1")
    .option("--hostname <name...>", "the names or addresses by which clients reach this computer")
    .option("--secure", "require Basic256Sha256 or better, and a trusted client certificate")
    .addOption(new Option("--data-dir <folder>", "where the certificates are kept").default("kf2-opcua"))
    .addHelpText(
      "after",
      example("kf2 opcua", "kf2 opcua --url http://127.0.0.1:8770 --host 0.0.0.0 --port 4840"),
    )
    .action(serve);
}

function requireLibrary(): void {
  try {
    createRequire(import.meta.url).resolve("node-opcua");
  } catch {
    // This file is in node_modules/kf2-gateway/dist. A project has a package.json above that; npm's global folder has none.
    const isInProject = existsSync(new URL("../../../package.json", import.meta.url));
    const install = `npm install ${isInProject ? "--save-exact" : "--global"} ${LIBRARY}`;
    throw new CliError(
      `OPC UA needs a library that is not installed with kf2. Install it with:\n${install}`,
      EXIT.usage,
    );
  }
}

async function serve(options: Options): Promise<void> {
  const gateway = connect(options);
  requireLibrary();
  const { startOpcUa } = await import("@kf2/opcua");
  const signal = stopSignal();
  const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
  const log = { info: print, warn: tell };
  const server = await startOpcUa({ ...options, hostnames: options.hostname, gateway, log, signal }).catch(
    (error) => (signal.aborted ? undefined : explainListening(options)(error)),
  );
  if (!server) return;
  // node-opcua leaves some failures of a single request unhandled. The other clients must not lose their sessions.
  process.on("unhandledRejection", (error) =>
    tell(`A client's request could not be handled. ${Object(error).stack ?? error}`),
  );
  print(`OPC UA is listening at ${server.url}`);
  await stopped;
  await server.close();
}
