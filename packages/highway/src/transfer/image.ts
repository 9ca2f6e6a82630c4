import { createHash } from "node:crypto";
import { FAMILIES } from "@kf2/addressing";
import { decodeStatus, type StationStatus } from "@kf2/pccc-commands";
import type { Static } from "typebox";
import * as Type from "typebox";
import * as Value from "typebox/value";
import { TransferError } from "./errors.js";
import { type Contents, MAX_MEMORY_BYTES, totalBytes } from "./ranges.js";

/** The largest image file. The largest memory fits in it, with room for any indentation. */
export const MAX_IMAGE_BYTES = 16 * 1024 * 1024;

const FORMAT = "kf2-image";
/** Version 2 adds the port and the controller to `station`. A release that reads only version 1 allows no further keys. */
const VERSION = 2;
const ROW_BYTES = 32;
/** The largest memory is 131,072 rows. A file with far more JSON values than that is not an image. */
const MAX_VALUES = (1.5 * MAX_MEMORY_BYTES) / ROW_BYTES;
const CLOSED = { additionalProperties: false };

const Text = Type.String({ maxLength: 256 });
const Count = Type.Integer({ minimum: 0, maximum: 0xffffffff });
const HEX = /^(?:[0-9a-f]{2}){1,256}$/;
const Hex = Type.String({ pattern: HEX.source });
/** `bytesOf` checks the rows, which is much quicker than the schema would be. */
const Rows = Type.Unsafe<string[]>({ type: "array", minItems: 1 });
/** An SLC has a segment for each file, and up to 256 files of each of five kinds. */
const FEW = { maxItems: 1 + 5 * 256 };

const Header = Type.Object({ format: Type.Literal(FORMAT), version: Type.Integer() });
const Identity = Type.Object(
  {
    family: Type.Enum(FAMILIES),
    model: Text,
    series: Type.Optional(Text),
    revision: Type.Optional(Text),
    processorId: Type.Optional(Count),
  },
  CLOSED,
);
const ImageFile = Type.Object(
  {
    ...Header.properties,
    created: Text,
    station: Type.Object(
      { name: Text, number: Text, port: Type.Optional(Text), controller: Type.Optional(Count) },
      CLOSED,
    ),
    identity: Identity,
    status: Hex,
    stable: Type.Array(Type.Object({ address: Count, length: Count }, CLOSED), FEW),
    segments: Type.Array(Type.Object({ address: Count, data: Rows }, CLOSED), {
      ...FEW,
      minItems: 1,
    }),
    sha256: Hex,
  },
  CLOSED,
);

/** What a station must share with an image to be given it. */
export interface ImageIdentity {
  readonly family: (typeof FAMILIES)[number];
  readonly model: string;
  readonly series?: string;
  readonly revision?: string;
  /** Only a PLC-4 has this. */
  readonly processorId?: number;
}

/** Where an image was made. A version 1 image has neither `port` nor `controller`. */
export interface ImageSource {
  readonly name: string;
  /** The station's number, in octal. */
  readonly number: string;
  readonly port?: string;
  /** Which controller of a PLC-4 loop the image holds. */
  readonly controller?: number;
}

export interface Image extends Contents {
  /** The time of the upload, in ISO 8601. */
  readonly created: string;
  readonly station: ImageSource;
  readonly identity: ImageIdentity;
  /** The Diagnostic Status reply from before the upload, in hex. */
  readonly status: string;
}

/** Hashes compact JSON with sorted keys, so that reformatting the file does not change its checksum. */
function checksum(content: object): string {
  const sortKeys = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash("sha256").update(JSON.stringify(content, sortKeys)).digest("hex");
}

function rowsOf(data: Uint8Array): string[] {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  return Array.from({ length: Math.ceil(data.length / ROW_BYTES) }, (_, row) =>
    bytes.toString("hex", row * ROW_BYTES, (row + 1) * ROW_BYTES),
  );
}

export function encodeImage({ segments, ...description }: Image): Uint8Array {
  const { port, controller } = description.station;
  const content = {
    format: FORMAT,
    // The lowest version that will do is written, so that as many releases as possible can read it.
    version: port === undefined && controller === undefined ? 1 : VERSION,
    ...description,
    segments: segments.map(({ address, data }) => ({ address, data: rowsOf(data) })),
  };
  return Buffer.from(`${JSON.stringify({ ...content, sha256: checksum(content) }, null, 2)}\n`);
}

export function badImage(fault: string): TransferError {
  return new TransferError("bad-image", `The image ${fault}. Use an unedited file that an upload made.`);
}

/** Windows PowerShell saves redirected output as UTF-16. */
function decodeText(bytes: Uint8Array): string {
  const marks: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };
  return new TextDecoder(marks[bytes.subarray(0, 2).join()] ?? "utf-8").decode(bytes);
}

function parseJson(file: string | Uint8Array): unknown {
  if (file.length > MAX_IMAGE_BYTES) throw badImage(`is larger than the limit of ${MAX_IMAGE_BYTES} bytes`);
  try {
    // Trimming removes a byte-order mark too.
    const text = (typeof file === "string" ? file : decodeText(file)).trim();
    return hasTooManyValues(text) ? undefined : JSON.parse(text);
  } catch {
    throw badImage("is not JSON: it is cut short or damaged, or is an archive of programming software");
  }
}

/** Parsing could turn a file of brackets into hundreds of megabytes. Each value follows a bracket or a comma. */
function hasTooManyValues(text: string): boolean {
  const beforeValue = /[,[{]/g;
  for (let values = 0; beforeValue.test(text); values++) if (values >= MAX_VALUES) return true;
  return false;
}

function checked(json: unknown): Static<typeof ImageFile> {
  if (!Value.Check(Header, json)) throw badImage(`is not a ${FORMAT} file`);
  if (json.version < 1 || json.version > VERSION) {
    const detail = `The image has format version ${json.version}, and this release reads versions 1 to ${VERSION}.`;
    throw new TransferError("bad-image", `${detail} Use the release that made it.`);
  }
  if (Value.Check(ImageFile, json)) return json;
  const [first] = Value.Errors(ImageFile, json);
  throw badImage(`is damaged at ${first?.instancePath || "its top level"}`);
}

/** PowerShell and .NET rewrite a time when they pass JSON on. */
function inUtc(time: string): string {
  const instant = /(Z|[+-]\d\d:?\d\d)$/.test(time) ? Date.parse(time) : Number.NaN;
  return Number.isNaN(instant) ? time : new Date(instant).toISOString();
}

function bytesOf(rows: readonly unknown[], path: string): Uint8Array {
  const bad = rows.findIndex((row) => typeof row !== "string" || !HEX.test(row));
  if (bad >= 0) throw badImage(`is damaged at ${path}/${bad}`);
  return Buffer.from(rows.join(""), "hex");
}

/** Takes the file's bytes, its text or its parsed JSON. Throws TransferError `bad-image`. */
export function parseImage(file: unknown): Image {
  const isRaw = typeof file === "string" || file instanceof Uint8Array;
  const { sha256, ...content } = checked(isRaw ? parseJson(file) : file);
  const segments = content.segments.map(({ address, data }, index) => ({
    address,
    data: bytesOf(data, `/segments/${index}/data`),
  }));
  content.created = inUtc(content.created);
  if (checksum(content) !== sha256)
    throw badImage("does not match its checksum: it is damaged or was edited");
  const { created, station, identity, status, stable } = content;
  if (totalBytes(segments) > MAX_MEMORY_BYTES) throw badImage("holds more memory than any controller has");
  return { created, station, identity, status, stable, segments };
}

export function statusOf(image: Image): StationStatus {
  try {
    return decodeStatus(Buffer.from(image.status, "hex"));
  } catch {
    throw badImage("holds a status that cannot be decoded");
  }
}

export function describeIdentity({ model, series, revision, processorId }: ImageIdentity): string {
  return [
    model,
    series && `series ${series}`,
    revision && `revision ${revision}`,
    processorId !== undefined && `processor ID ${processorId}`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function describeSource({ name, number, port, controller }: ImageSource): string {
  const station = `${port === undefined ? "" : `${port}/`}${name} (${number})`;
  return controller === undefined ? station : `controller ${controller} of ${station}`;
}

/** Warns if an image is not, or may not be, of the station that is to be given it. */
export function sourceWarning(source: ImageSource, target: ImageSource): string | undefined {
  const keys = (["name", "number", "port", "controller"] as const).filter((key) => target[key] !== undefined);
  if (keys.some((key) => source[key] !== undefined && source[key] !== target[key]))
    return `The image is of another station: ${describeSource(source)}.`;
  const unknown = keys.filter((key) => source[key] === undefined).join(" or ");
  if (!unknown) return undefined;
  return `The image does not record its ${unknown}, so it may be of another station that is also named ${source.name}.`;
}

/** Describes an image in one line, for a person. */
export function describeImage({ identity, station, segments, created }: Image): string {
  return `${describeIdentity(identity)}, ${totalBytes(segments)} bytes, uploaded from ${describeSource(station)} at ${created}`;
}
