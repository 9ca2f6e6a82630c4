import { type Family, formatStationNumber } from "@kf2/addressing";
import { Refusal } from "@kf2/data-table";
import type { Station } from "../stations/station.js";
import { type DemoTag, type Machine, SCAN_SECONDS } from "./machine.js";
import { oven } from "./oven.js";
import { press } from "./press.js";
import { labeler, machineOf } from "./small-machines.js";

export interface DemoPlant {
  /** The number to give the KF2, in octal. */
  readonly kf2Station: string;
  /** The stations to put behind a Simulator. */
  readonly stations: readonly Station[];
  /** The same stations, as a gateway's config has them. */
  readonly descriptions: readonly { name: string; number: string; family: Family; writable: string[] }[];
  readonly tags: readonly (DemoTag & { station: string })[];
  /** One more machine, an SLC 5/05, to put in an EthernetSimulator. */
  readonly onEthernet: Omit<Machine, "scan">;
  /** Makes the values move, in each station for as long as it runs. */
  start(): void;
  stop(): void;
}

function whileRunning(station: Station, rungs: () => void): void {
  if (!station.running) return;
  try {
    rungs();
  } catch (error) {
    // A download can leave a PLC-2 with a table too short for this program.
    if (!(error instanceof Refusal)) throw error;
  }
}

/** Returns a function that scans once. A machine's time stands still while its station is stopped. */
function scanner({ station, scan, handshake }: Machine): () => void {
  let scans = 0;
  return () =>
    whileRunning(station, () => {
      scan(SCAN_SECONDS * scans++);
      handshake?.();
    });
}

/** Six machines, one of each family, and a seventh on Ethernet. */
export function createDemoPlant(): DemoPlant {
  const packer = machineOf("slc", 0o14);
  // Its battery is low, so that the plant has one alarm to show.
  packer.station.set("S:5/11", true);
  const machines = [
    press(0o11),
    oven(0o12),
    machineOf("plc3", 0o13),
    packer,
    machineOf("plc4", 0o15),
    machineOf("plc", 0o16),
  ];
  const onEthernet = labeler();
  const scanners = [...machines, onEthernet].map(scanner);
  const scanAll = (): void => {
    for (const scan of scanners) scan();
  };
  scanAll();
  let timer: NodeJS.Timeout | undefined;
  return {
    kf2Station: "010",
    stations: machines.map(({ station }) => station),
    descriptions: machines.map(({ name, station, writable }) => ({
      name,
      number: formatStationNumber(station.number),
      family: station.family,
      writable: [...writable],
    })),
    tags: machines.flatMap(({ name, tags }) =>
      tags.map((tag) => ({ ...tag, name: `${name}.${tag.name}`, station: name })),
    ),
    onEthernet,
    start() {
      timer ??= setInterval(scanAll, 1000 * SCAN_SECONDS);
      for (const { station, handshake } of machines) {
        station.afterCommand = handshake && (() => whileRunning(station, handshake));
      }
    },
    stop() {
      clearInterval(timer);
      timer = undefined;
      for (const { station } of machines) station.afterCommand = undefined;
    },
  };
}
