import { createDemoPlant, EthernetSimulator, type FaultRates, Simulator } from "@kf2/simulator";
import { Command, InvalidArgumentError, Option } from "commander";
import { stringify } from "yaml";
import { stopRequested, usage } from "../exit.js";
import { devicePath, example, wholeNumber } from "../options.js";
import { print, tell } from "../terminal/output.js";
import { DEMO_LINE, type DemoPort, demoConfig } from "./demo-config.js";
import { explainListening } from "./listening.js";

interface Options {
  port: number;
  host: string;
  ethernetIp?: boolean;
  device?: string;
  otherEnd?: string;
  baud: number;
  parity: "none" | "even";
  check: "bcc" | "crc";
  duplex: "full" | "half";
  latency: number;
  fault?: Partial<FaultRates>;
  seed: number;
}

const DHRIO = { slot: 3, channel: "A" } as const;
const SERIAL_OPTIONS = ["device", "otherEnd", "baud", "parity", "check", "duplex", "fault", "seed"];
const FAULTS = ["corrupt", "drop", "delay", "reorder", "disconnect"];

function addFault(text: string, earlier: Partial<FaultRates> = {}): Partial<FaultRates> {
  const [, kind = "", rate] = /^(\w+)=([\d.]+)$/.exec(text) ?? [];
  if (FAULTS.includes(kind) && Number(rate) <= 1) return { ...earlier, [kind]: Number(rate) };
  throw new InvalidArgumentError(
    `Give one of ${FAULTS.join(", ")} and a chance from 0 to 1, such as corrupt=0.01.`,
  );
}

export function simulateCommand(): Command {
  return new Command("simulate")
    .description("Run the simulated KF2 and plant alone, and print a config that reaches them.")
    .option(
      "-p, --port <number>",
      "listen on this TCP port, as a serial server does",
      wholeNumber(0, 65_535),
      4001,
    )
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .addOption(
      new Option(
        "--ethernet-ip",
        "be a ControlLogix chassis with the plant behind its DHRIO, on port 44818 by default",
      )
        .conflicts(SERIAL_OPTIONS)
        .implies({ port: 44_818 }),
    )
    .addOption(
      new Option("-d, --device <path>", "use this serial device instead").conflicts(["port", "host"]),
    )
    .option("--other-end <path>", "with --device: the gateway's device, for the config")
    .option(
      "--baud <rate>",
      "the line's rate; 0 leaves it unpaced",
      wholeNumber(0, 1_000_000),
      DEMO_LINE.baudRate,
    )
    .addOption(new Option("--parity <parity>", "the line's parity").choices(["none", "even"]).default("none"))
    .addOption(new Option("--check <check>", "the error check").choices(["bcc", "crc"]).default("bcc"))
    .addOption(new Option("--duplex <duplex>", "the protocol").choices(["full", "half"]).default("full"))
    .option(
      "--latency <ms>",
      "how long a station takes to reply",
      wholeNumber(0, 600_000),
      DEMO_LINE.latencyMs,
    )
    .option("--fault <kind=chance>", `inject ${FAULTS.join(", ")}; may be repeated`, addFault)
    .option("--seed <number>", "the same seed gives the same faults", wholeNumber(0, 2 ** 31), 1)
    .addHelpText(
      "after",
      example(
        "kf2 simulate --port 4001 --check crc --fault corrupt=0.01 > kf2.yaml",
        "kf2 simulate --ethernet-ip > kf2.yaml",
        "kf2 simulate --device /dev/ttyUSB1 --other-end /dev/ttyUSB0 > kf2.yaml",
      ),
    )
    .action(simulate);
}

async function simulate(options: Options): Promise<void> {
  const { baud, parity, check, duplex, latency, fault, seed } = options;
  const stop = stopRequested();
  const plant = createDemoPlant();
  const simulator = options.ethernetIp
    ? new EthernetSimulator({ stations: plant.stations, dhrio: DHRIO, latencyMs: latency })
    : new Simulator({
        stations: plant.stations,
        baudRate: baud,
        parity,
        check,
        duplex,
        latencyMs: latency,
        faults: fault,
        seed,
      });
  try {
    print(stringify(demoConfig(plant, await open(simulator, options))).trimEnd());
    tell(
      `The simulated ${options.ethernetIp ? "chassis" : "KF2"} is ready, and the config on stdout reaches it. Ctrl+C stops it.`,
    );
    if (options.device && !options.otherEnd) tell("For kf2 serve, set KF2_DEVICE to the cable's other end.");
    plant.start();
    await stop;
  } finally {
    plant.stop();
    await simulator.close();
  }
}

/** Returns the settings by which a gateway gets there. */
async function open(simulator: Simulator | EthernetSimulator, options: Options): Promise<DemoPort> {
  const { device, otherEnd, host, baud, parity, duplex, check } = options;
  const listen = async (): Promise<{ host: string; port: number }> => {
    const { port } = await simulator.listen({ host, port: options.port }).catch(explainListening(options));
    return { host: ["0.0.0.0", "::"].includes(host) ? "localhost" : host, port };
  };
  if (simulator instanceof EthernetSimulator)
    return { transport: { type: "ethernet-ip", ...(await listen()), dhrio: DHRIO } };
  const [framing, link] = [
    { ...(baud > 0 && { baudRate: baud }), parity },
    { duplex, check },
  ];
  if (device === undefined) {
    if (otherEnd !== undefined) throw usage("--other-end needs --device.");
    return { transport: { type: "tcp", ...(await listen()), ...framing }, link };
  }
  await simulator.openSerial(device);
  const path = otherEnd === undefined ? `\${KF2_DEVICE}` : devicePath(otherEnd);
  return { transport: { type: "serial", path, ...framing }, link };
}
