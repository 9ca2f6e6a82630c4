import type { Dialect, Selection } from "@kf2/addressing";
import { DataTable } from "@kf2/data-table";
import { type Faults, suggest } from "../faults.js";
import type { ConfigInput } from "../schema/config.js";
import type { PortInput } from "../schema/port.js";
import { asStationNumber, LOCAL_STATION } from "../station-number.js";
import type { Draft } from "../validate.js";

/** The station that a tag is read from. */
export interface TagStation {
  port: string;
  station: string;
  dialectFor(address: string): Dialect;
  /** Throws if the station is known not to have this memory. */
  check?(selection: Selection): void;
}

/** Looks up the ports and stations that tags name. */
export class TagStations {
  private readonly known = new Map<string, TagStation | undefined>();

  constructor(
    private readonly ports: Draft<ConfigInput>["ports"],
    private readonly faults: Faults,
  ) {}

  /**
   * Throws if there is no such station. Gives undefined where its own settings are at fault: that has been
   * reported, and the tag cannot be checked.
   */
  find(portName: string, stationName: string): TagStation | undefined {
    const id = JSON.stringify([portName, stationName]);
    if (!this.known.has(id)) this.known.set(id, this.lookUp(portName, stationName));
    return this.known.get(id);
  }

  private lookUp(portName: string, stationName: string): TagStation | undefined {
    const { ports } = this;
    if (!ports) return undefined;
    if (!Object.hasOwn(ports, portName)) {
      throw new Error(`There is no port "${portName}". ${suggest(portName, Object.keys(ports))}`);
    }
    const port = ports[portName];
    if (!port) return undefined;

    const number = asStationNumber(stationName);
    const hasNumber = (typed: string | number | undefined): boolean =>
      number !== undefined && asStationNumber(typed) === number;
    if (stationName === LOCAL_STATION || hasNumber(port.station)) return this.localStation(portName, port);
    const stations = Object.entries(port.stations ?? {});
    const found = stations.find(([name, station]) => name === stationName || hasNumber(station?.number));
    if (!found) {
      const names = stations.map(([name]) => name);
      throw new Error(`Port ${portName} has no station "${stationName}". ${suggest(stationName, names)}`);
    }
    const [station, { family, floatOrder } = {}] = found;
    return family && { port: portName, station, dialectFor: () => ({ family, floatOrder }) };
  }

  private localStation(port: string, { dataTable }: Draft<PortInput>): TagStation | undefined {
    if (this.faults.hasWithin(["ports", port, "dataTable"])) return undefined;
    if (!dataTable)
      throw new Error(`Port ${port} has no dataTable, so station local holds no data. Add one.`);
    const table = new DataTable({ files: dataTable as Record<string, number> });
    return {
      port,
      station: LOCAL_STATION,
      dialectFor: (address) => table.dialectFor(address),
      check: (selection) => void table.read(selection),
    };
  }
}
