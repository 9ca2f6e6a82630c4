import type { Link, Station } from "@kf2/client";
import { DataType, DataValue, type StatusCode, StatusCodes, VariantArrayType } from "node-opcua";
import { PORT_STATUS, STATION_STATUS, statusId } from "../model/tree.js";
import { type Nodes, setValue } from "./nodes.js";
import { bad } from "./values.js";

type StatusValue = string | boolean | string[] | undefined;

/** Sets the variables in the _Status folders. */
export class StatusVariables {
  constructor(private readonly nodes: Nodes) {}

  showPort(port: string, { state, detail = "" }: Link): void {
    this.set(port, { State: state, Detail: detail }, StatusCodes.BadNoDataAvailable);
  }

  /** What a station last said of its health is not shown as good once it cannot be reached. */
  showStation(port: string, link: Link, { name, state, detail = "", health }: Station): void {
    const isCutOff = link.state === "down" || link.state === "connecting" || state === "demoted";
    const { model, mode, faulted, batteryLow, forces, problems } = (isCutOff ? undefined : health) ?? {};
    const values = {
      State: state,
      Detail: detail,
      Model: model,
      Mode: mode,
      Faulted: faulted,
      BatteryLow: batteryLow,
      Forces: forces,
      Problems: problems?.map((problem) => (typeof problem === "string" ? problem : JSON.stringify(problem))),
    } satisfies Record<keyof typeof STATION_STATUS, StatusValue>;
    this.set(
      `${port}/${name}`,
      values,
      isCutOff ? StatusCodes.BadCommunicationError : StatusCodes.BadNoDataAvailable,
    );
  }

  /** Turns a port's variables bad, and those of its stations. */
  fail(port: string, stations: readonly string[], statusCode: StatusCode): void {
    const unknown = (variables: object): Record<string, StatusValue> =>
      Object.fromEntries(Object.keys(variables).map((name) => [name, undefined]));
    this.set(port, unknown(PORT_STATUS), statusCode);
    for (const station of stations) this.set(`${port}/${station}`, unknown(STATION_STATUS), statusCode);
  }

  private set(owner: string, values: Record<string, StatusValue>, whenUnknown: StatusCode): void {
    for (const [name, value] of Object.entries(values)) {
      const entry = this.nodes.get(statusId(owner, name));
      if (entry?.spec.kind !== "status") continue;
      const { type, isArray } = entry.spec;
      const arrayType = isArray ? VariantArrayType.Array : VariantArrayType.Scalar;
      const isKnown = isArray ? Array.isArray(value) : typeof value === type.toLowerCase();
      const variant = { dataType: DataType[type], arrayType, value };
      setValue(
        entry,
        isKnown ? new DataValue({ value: variant, sourceTimestamp: new Date() }) : bad(whenUnknown),
      );
    }
  }
}
