import { concat, Reader, toLittleEndian } from "../bytes.js";
import { FieldError, ProtocolError } from "../errors.js";
import { described, type Field, wrongField } from "./field.js";
import { bytes, u8, u32 } from "./scalars.js";
import { optional, record } from "./structures.js";

/** The type IDs of KF2 manual 5-52 and 1770-6.5.16 7-29. */
export const TYPE_IDS = {
  bit: 1,
  bitString: 2,
  byteString: 3,
  integer: 4,
  timer: 5,
  counter: 6,
  control: 7,
  float: 8,
  array: 9,
  address: 15,
  bcd: 16,
} as const;

/** The PLC-5 type/data parameter. For an array, `typeId` and `elementSize` are those of its elements. */
export interface TypedData {
  typeId: number;
  /** The size of one element, in bytes. */
  elementSize: number;
  /** The elements, without their descriptor. */
  data: Uint8Array;
  /** Wrapped in an array descriptor. More than one element is always sent that way. */
  array?: boolean;
}

const MAX_DATA_BYTES = 240;
/** In each half of the flag byte: the other three bits count extension bytes, and are not the value. */
const EXTENDED = 0b1000;

export function elementCount({ data, elementSize }: TypedData): number {
  return elementSize === 0 ? 0 : data.length / elementSize;
}

function holdsWholeElements({ data, elementSize }: TypedData): boolean {
  return elementSize === 0 ? data.length === 0 : data.length % elementSize === 0;
}

function encodeHalf(value: number): { nibble: number; extension: Uint8Array } {
  if (value < EXTENDED) return { nibble: value, extension: new Uint8Array() };
  const width = Math.ceil(value.toString(16).length / 2);
  return { nibble: EXTENDED | width, extension: toLittleEndian(value, width) };
}

/** Puts the shortest descriptor in front of `data`. */
function withDescriptor(typeId: number, size: number, data: Uint8Array): Uint8Array {
  const id = encodeHalf(typeId);
  const length = encodeHalf(size);
  return concat([Uint8Array.of((id.nibble << 4) | length.nibble), id.extension, length.extension, data]);
}

function decodeDescriptor(reader: Reader, name: string): { typeId: number; elementSize: number } {
  const flag = reader.unsigned(1, name);
  const half = (nibble: number): number => {
    const value = nibble & EXTENDED ? reader.unsigned(nibble - EXTENDED, name) : nibble;
    if (value > 0xffffffff) throw new ProtocolError(`${name} has a type ID or size of over 32 bits`);
    return value;
  };
  return { typeId: half(flag >> 4), elementSize: half(flag & 0x0f) };
}

const flag: Field<boolean> = {
  encode: () => new Uint8Array(),
  decode: () => false,
  fromJson(json, name) {
    if (typeof json !== "boolean") throw wrongField(name, "true or false", json);
    return json;
  },
  toJson: (value) => value,
  schema: { type: "boolean" },
};

const data = bytes({ max: MAX_DATA_BYTES });
const typeList = Object.entries(TYPE_IDS).map(([type, id]) => `${id} ${type}`);
const members = record({
  typeId: described(`Of the elements: ${typeList.join(", ")}`, u32()),
  elementSize: described("In bytes", u8()),
  data,
  array: optional(described("Wrap even a single element in an array descriptor", flag)),
});

/** Takes the rest of the message. */
export const typedData: Field<TypedData> = {
  ...members,
  encode(value, name) {
    members.encode(value, name); // For its range checks.
    if (!holdsWholeElements(value)) {
      throw new FieldError(`${name}.data is not a whole number of ${value.elementSize}-byte elements`);
    }
    const elements = withDescriptor(value.typeId, value.elementSize, value.data);
    const bare = !value.array && value.data.length === value.elementSize && value.typeId !== TYPE_IDS.array;
    return bare ? elements : withDescriptor(TYPE_IDS.array, elements.length, elements);
  },
  decode(reader, name) {
    const outer = decodeDescriptor(reader, name);
    const array = outer.typeId === TYPE_IDS.array;
    // An array's size includes the descriptor of its elements.
    const body = array ? new Reader(reader.take(outer.elementSize, name)) : reader;
    const descriptor = array ? decodeDescriptor(body, name) : outer;
    // Some drivers send several elements after one bare descriptor, so all that follows it is data.
    const value = { ...descriptor, data: data.decode(body, name), array };
    if (!holdsWholeElements(value) || (!array && value.data.length < value.elementSize)) {
      throw new ProtocolError(
        `${name} has ${value.data.length} bytes for ${value.elementSize}-byte elements`,
      );
    }
    return value;
  },
};
