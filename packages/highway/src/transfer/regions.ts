// Sorts an image's memory into program and data, and names its parts as the controller's manuals do.
import { plc2LogicalAddress } from "@kf2/addressing";
import { badImage, type Image, statusOf } from "./image.js";
import { between, type Range, rangeOf, type Segment, within } from "./ranges.js";
import { describeSlcFile } from "./slc-files.js";

/** A region is `unknown` if the manuals do not say where the data table ends and the program begins. */
export type RegionKind = "program" | "data" | "unknown";

export interface Region {
  /** The name is the same in any two images of one controller. */
  readonly name: string;
  readonly kind: RegionKind;
  readonly segments: readonly Segment[];
  /** Names the word at a byte address. */
  place(address: number): string;
}

const hex = (value: number): string => `${value.toString(16).toUpperCase().padStart(4, "0")} hex`;
const hexByte = (address: number): string => `byte ${hex(address)}`;
const hexWord = (address: number): string => `word ${hex(address >> 1)}`;
const octalWord = (address: number): string => `word ${(address >> 1).toString(8).padStart(3, "0")}`;

/** The parts of the segments that lie in none of the ranges. */
function outside(segments: readonly Segment[], ranges: readonly Range[]): Segment[] {
  const gaps: Range[] = [];
  let end = 0;
  for (const { address, length } of ranges.toSorted((a, b) => a.address - b.address)) {
    gaps.push(between(end, address));
    end = Math.max(end, address + length);
  }
  return within(segments, [...gaps, between(end, Number.MAX_SAFE_INTEGER)]);
}

function split({ segments, stable }: Pick<Image, "segments" | "stable">, place: Region["place"]): Region[] {
  return [
    { name: "Program", kind: "program", segments: within(segments, stable), place },
    { name: "Data table", kind: "data", segments: outside(segments, stable), place },
  ];
}

const PLC2_ADDRESSES = 0x10000;

/** A PLC-2 shuffles the words of each 256 bytes, so its data table is in one piece only in this order. */
function inLogicalOrder({ address, data }: Segment): Segment {
  if (address + data.length > PLC2_ADDRESSES)
    throw badImage("holds memory at addresses that a PLC-2 does not have");
  const ordered = new Uint8Array(data.length);
  for (const [index, byte] of data.entries()) ordered[plc2LogicalAddress(address + index) - address] = byte;
  return { address, data: ordered };
}

export function regionsOf(image: Image): Region[] {
  const { identity, segments, stable } = image;
  const whole = (place: Region["place"]): Region[] => [{ name: "Memory", kind: "unknown", segments, place }];
  switch (identity.family) {
    case "plc":
      return split(image, octalWord);
    case "plc2":
      return split({ segments: segments.map(inLogicalOrder), stable }, octalWord);
    case "plc3":
      return whole(hexWord);
    case "plc4":
      return split(image, hexByte);
    case "plc5":
      // An early processor is stopped and verified whole, because it does not say where its data table is.
      return outside(segments, stable).length === 0 ? whole(hexByte) : split(image, hexByte);
    case "slc":
      return segments.map((segment) => ({ ...describeSlcFile(segment.address), segments: [segment] }));
  }
}

/** Returns the facts that only an edit changes, even where the program cannot be told from the data. */
export function layoutOf(image: Image, regions: readonly Region[]): Record<string, unknown> {
  const { dataFiles, programFiles } = statusOf(image).details ?? {};
  return {
    "number of data files": dataFiles,
    "number of program files": programFiles,
    "layout of the memory": regions
      .filter(({ kind }) => kind !== "data")
      .map(({ segments }) => segments.map(rangeOf)),
  };
}
