import { type Family, formatStationNumber, parseStationNumber, WritableRanges } from "@kf2/addressing";
import { DIRECT_STATION, isEthernet } from "@kf2/ethernet-ip";
import type { Faults, Path } from "../faults.js";
import { faultInSchedule } from "../schedule.js";
import { type PortInput, STATION_NUMBER, type StationInput } from "../schema/port.js";
import { asStationNumber, LOCAL_STATION } from "../station-number.js";
import type { Draft } from "../validate.js";
import { checkName } from "./names.js";

const HIGHEST_ON_DH_PLUS = 0o77;

/** Settings that would be silently ignored on other families. */
const FAMILY_SETTINGS: readonly [keyof StationInput, readonly Family[]][] = [
  ["addressing", ["plc3", "plc5"]],
  ["protectedWrites", ["plc", "plc2", "plc4"]],
  ["model", ["slc"]],
  ["controller", ["plc4"]],
];

/** An upload stops these families. It stops an early PLC-5 too, but only the status shows that, so that is checked later. */
const STOPPED_BY_UPLOAD: readonly Family[] = ["plc2", "plc3"];

export function checkStations(port: Draft<PortInput>, portPath: Path, faults: Faults): void {
  const halfDuplex = port.link?.duplex === "half";
  const hasDhrio = port.transport !== undefined && "dhrio" in port.transport;
  const isDirect = isEthernet(port.transport) && !hasDhrio;
  const numberAt = (path: Path, typed: string | number | undefined): number | undefined => {
    const number = typed === undefined ? undefined : faults.attempt(path, () => parseStationNumber(typed));
    // A half-duplex slave may be on the serial line itself, where numbers run to 376.
    if ((port.network === "dh+" || hasDhrio) && !halfDuplex && (number ?? 0) > HIGHEST_ON_DH_PLUS) {
      faults.at(
        path,
        `DH+ station numbers run from 000 to 077. Check the number${hasDhrio ? "" : ", or the port's network"}.`,
      );
    }
    return number;
  };
  const ownNumber = numberAt([...portPath, "station"], port.station);

  const numbers = Object.entries(port.stations ?? {}).map(([name, station = {}], index) => {
    const path = [...portPath, "stations", name];
    const numberPath = [...path, "number"];
    const number =
      numberAt(numberPath, station.number) ?? (isDirect && index === 0 ? DIRECT_STATION : undefined);
    if (isDirect && index > 0) {
      faults.at(
        path,
        "This port reaches one controller. Give each its own port, or for DH+ behind a chassis, set transport.dhrio.",
      );
    } else if (!isDirect && port.stations?.[name] && !("number" in station)) {
      faults.at(numberPath, `Missing. ${STATION_NUMBER}`);
    }
    if (number !== undefined && number === ownNumber) {
      faults.at(
        numberPath,
        `${formatStationNumber(number)} is the KF2's own number (the port's station). Give the controller's.`,
      );
    }
    checkStationName(name, number, path, faults);
    checkFamilySettings(station, path, faults);
    checkSchedule(station, [...path, "backup", "schedule"], faults);
    numberAt([...path, "via"], station.via);
    if (station.via !== undefined && !halfDuplex && !faults.has([...portPath, "link", "duplex"])) {
      faults.at([...path, "via"], "Only for half-duplex. Remove it, or set link.duplex to half.");
    }
    return { name, path: numberPath, identity: number };
  });
  faults.rejectRepeats(
    numbers,
    ({ name }) => `Station ${name} has the same number. Check the switches; numbers are octal.`,
  );
}

/** In a URL, a station is `local`, a name or a number, so a name must not pass for one of the others. */
function checkStationName(name: string, number: number | undefined, path: Path, faults: Faults): void {
  checkName(name, path, faults);
  if (name.toLowerCase() === LOCAL_STATION) {
    faults.at(path, `"${LOCAL_STATION}" means the port's own station. Choose another name.`);
  }
  const lookalike = asStationNumber(name);
  if (lookalike !== undefined && number !== undefined && lookalike !== number) {
    faults.at(
      path,
      `This name reads as station ${formatStationNumber(lookalike)}, but the station's number is ${formatStationNumber(number)}. Put a letter in the name.`,
    );
  }
}

function checkSchedule({ family, backup }: Draft<StationInput>, path: Path, faults: Faults): void {
  if (backup?.schedule === undefined) return;
  const fault =
    family && STOPPED_BY_UPLOAD.includes(family)
      ? `An upload from a ${family} may stop its machine, so it cannot be scheduled. Remove the schedule, and run kf2 backup while the machine may stop.`
      : faultInSchedule(backup.schedule);
  if (fault) faults.at(path, fault);
}

function checkFamilySettings(station: Draft<StationInput>, path: Path, faults: Faults): void {
  const { family, writable = [] } = station;
  if (!family) return;
  for (const [setting, families] of FAMILY_SETTINGS) {
    if (station[setting] && !families.includes(family)) {
      faults.at(
        [...path, setting],
        `Only for family ${families.join(", ")}. Remove it, or correct the family.`,
      );
    }
  }
  writable.forEach((entry, index) => {
    if (entry === undefined) return;
    faults.attempt([...path, "writable", index], () => new WritableRanges({ family }, [String(entry)]));
  });
}
