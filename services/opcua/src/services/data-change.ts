// Decides which samples of a monitored item are reported. node-opcua's own test throws on a deadband with NaN,
// an infinity or a bad value, which stops the item for good. It also reports a steady NaN again and again.
import {
  DataChangeFilter,
  DataChangeTrigger,
  type DataValue,
  DeadbandType,
  type MonitoringFilter,
  VariantArrayType,
} from "node-opcua";
import type { Range } from "../model/tree.js";

/** `last` is the value that was last reported, and `range` is the node's EURange. See OPC UA Part 4, 7.22.2. */
export function isDataChange(
  last: DataValue,
  next: DataValue,
  filter: MonitoringFilter | null,
  range?: Range,
): boolean {
  if (last.statusCode.value !== next.statusCode.value) return true;
  const {
    trigger = DataChangeTrigger.StatusValue,
    deadbandType = DeadbandType.None,
    deadbandValue = 0,
  } = filter instanceof DataChangeFilter ? filter : {};
  if (trigger === DataChangeTrigger.Status) return false;
  if (trigger === DataChangeTrigger.StatusValueTimestamp && deadbandType === DeadbandType.None) {
    if (last.sourceTimestamp?.getTime() !== next.sourceTimestamp?.getTime()) return true;
  }
  const deadband = absoluteDeadband(deadbandType, deadbandValue, range);
  const [before, after] = [elementsOf(last), elementsOf(next)];
  if (before.length !== after.length) return true;
  for (let n = 0; n < after.length; n++) if (hasMoved(before[n], after[n], deadband)) return true;
  return false;
}

function absoluteDeadband(type: DeadbandType, value: number, range: Range | undefined): number {
  if (type === DeadbandType.Absolute) return value;
  return type === DeadbandType.Percent && range ? (value / 100) * (range[1] - range[0]) : 0;
}

function elementsOf({ value }: DataValue): ArrayLike<unknown> {
  return value.arrayType === VariantArrayType.Scalar ? [value.value] : value.value;
}

/** No deadband hides a change to or from NaN or an infinity. */
function hasMoved(before: unknown, after: unknown, deadband: number): boolean {
  if (before === after || Object.is(before, after)) return false;
  const distance = typeof after === "number" ? Math.abs(after - Number(before)) : Number.NaN;
  return !(Number.isFinite(distance) && distance <= deadband);
}
