// Converts between the gateway's JSON and OPC UA's variants. Nothing is coerced in either direction.
import type { ReadResult, Value } from "@kf2/client";
import {
  DataType,
  DataValue,
  extractRange,
  type NumericRange,
  type StatusCode,
  StatusCodes,
  TimestampsToReturn,
  Variant,
  VariantArrayType,
} from "node-opcua";
import type { Point } from "../model/points.js";
import type { ElementType } from "../model/shape.js";
import { statusOf } from "../statuses.js";

const INTEGER_RANGES = {
  Int16: [-(2 ** 15), 2 ** 15],
  UInt16: [0, 2 ** 16],
  Int32: [-(2 ** 31), 2 ** 31],
  UInt32: [0, 2 ** 32],
} as const;

/** JSON has no such numbers, so the gateway spells them out. */
const NOT_FINITE: readonly unknown[] = ["NaN", "Infinity", "-Infinity"];

export function dataTypeOf(type: ElementType): DataType {
  return DataType[type === "Json" ? "String" : type];
}

/** Returns undefined if the value is not of the type, as when a reload has changed a tag and we have not heard yet. */
function elementOf(type: ElementType, value: Value | undefined): unknown {
  if (type === "Json") return typeof value === "object" ? JSON.stringify(value) : undefined;
  if (type === "Boolean" || type === "String") return typeof value === type.toLowerCase() ? value : undefined;
  if (type === "Float" || type === "Double") {
    return typeof value === "number" || NOT_FINITE.includes(value) ? Number(value) : undefined;
  }
  const [least, beyond] = INTEGER_RANGES[type];
  return typeof value === "number" && Number.isInteger(value) && value >= least && value < beyond
    ? value
    : undefined;
}

export function bad(statusCode: StatusCode, time = new Date()): DataValue {
  return new DataValue({ statusCode, sourceTimestamp: time, serverTimestamp: time });
}

/**
 * `whole` is the value of the point's item, and `timestamp` is the time of the station's reply. That is the server's
 * timestamp too, because a cached value is not known to hold any later.
 */
export function good({ type, count, path }: Point, whole: Value | undefined, timestamp: string): DataValue {
  const value = path.reduce((outer, step) => Object(outer)[step], whole);
  const elements = (Array.isArray(value) ? value : [value]).map((element) => elementOf(type, element));
  const length = Array.isArray(value) ? value.length : undefined;
  const sourceTimestamp = new Date(timestamp);
  if (length !== count || elements.includes(undefined))
    return bad(StatusCodes.BadTypeMismatch, sourceTimestamp);
  const variant = new Variant({
    dataType: dataTypeOf(type),
    arrayType: count === undefined ? VariantArrayType.Scalar : VariantArrayType.Array,
    value: count === undefined ? elements[0] : elements,
  });
  return new DataValue({ value: variant, sourceTimestamp, serverTimestamp: sourceTimestamp });
}

export function dataValueOf(point: Point, result: ReadResult): DataValue {
  return result.quality === "good"
    ? good(point, result.value, result.timestamp)
    : bad(statusOf(result.error));
}

/** No value here has two dimensions, and node-opcua throws when it applies such a range to text. */
export function isOneDimensional(indexRange: NumericRange): boolean {
  return indexRange.isValid() && !indexRange.toString().includes(",");
}

/** Some clients, such as asyncua, send an empty text for "no range". node-opcua takes that for the index NaN. */
export function isWhole(indexRange: NumericRange): boolean {
  return indexRange.isEmpty() || Number.isNaN(indexRange.value);
}

/** A bad value keeps its own status. A range selects from an array or from text, and nothing else has parts. */
export function applyIndexRange(indexRange: NumericRange | undefined, whole: DataValue): DataValue {
  if (!indexRange || isWhole(indexRange)) return whole;
  if (!isOneDimensional(indexRange)) return bad(StatusCodes.BadIndexRangeInvalid);
  if (!whole.statusCode.isGood()) return whole;
  const { arrayType, dataType } = whole.value;
  const isText = dataType === DataType.String || dataType === DataType.ByteString;
  const part = arrayType !== VariantArrayType.Scalar || isText ? extractRange(whole, indexRange) : undefined;
  if (part?.statusCode.isGood()) return part;
  const { sourceTimestamp, serverTimestamp } = whole;
  return new DataValue({ statusCode: StatusCodes.BadIndexRangeNoData, sourceTimestamp, serverTimestamp });
}

export function withTimestamps(value: DataValue, wanted: TimestampsToReturn | undefined): DataValue {
  const { Source, Server, Neither } = TimestampsToReturn;
  if (wanted === Server || wanted === Neither) value.sourceTimestamp = null;
  if (wanted === Source || wanted === Neither) value.serverTimestamp = null;
  return value;
}

/** Returns what to write for a variant, or why it is refused. The gateway checks the range. */
export function valueToWrite(
  { type, count }: Point,
  variant: Variant,
): { value: Value } | { refusal: StatusCode } {
  const arrayType = count === undefined ? VariantArrayType.Scalar : VariantArrayType.Array;
  const isOfType = variant.dataType === dataTypeOf(type) && variant.arrayType === arrayType;
  if (!isOfType || variant.value === null) return { refusal: StatusCodes.BadTypeMismatch };
  if (count === undefined) return { value: variant.value };
  const value = Array.from<Value>(variant.value);
  return value.length === count ? { value } : { refusal: StatusCodes.BadOutOfRange };
}
