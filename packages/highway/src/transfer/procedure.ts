import type { Mode, StationStatus } from "@kf2/pccc-commands";
import type { Station } from "../stations/station.js";
import { TransferError } from "./errors.js";
import { badImage, type Image, type ImageIdentity } from "./image.js";
import type { Contents } from "./ranges.js";
import type { TransferSession } from "./session.js";

/** A transfer that has passed its family's checks. */
export interface Prepared<Result> {
  /** True if this upload may stop the machine, although not every upload of its family does. */
  readonly mayStop?: boolean;
  readonly warnings?: readonly string[];
  perform(session: TransferSession): Promise<Result>;
}

/** What differs between families. `upload` and `download` send nothing; they throw if a check fails. */
export interface Procedure {
  /** True if every upload of this family may stop the machine. */
  readonly uploadMayStop?: boolean;
  /** Returns what has to match an image besides the family, model, series and revision. */
  identify?(status: StationStatus, station: Station): Partial<ImageIdentity>;
  /** Returns which controller is transferred, in a family that has several behind one station number. */
  controllerOf?(station: Station): number;
  /** Tells a person how to start a processor that is in this mode, if its key switch is not the way. */
  howToStart?(mode: Mode): string | undefined;
  upload(status: StationStatus, station: Station, isUnattended: boolean): Prepared<Contents>;
  /** This is left out for a family whose download is too uncertain to try. */
  download?(image: Image, status: StationStatus, station: Station): Prepared<void>;
}

export function notReady(station: Station, detail: string): TransferError {
  return new TransferError("station-not-ready", `Station ${station.label} ${detail}`);
}

/** Returns the length of an image whose family has a single run of words from address 0. */
export function plainLength({ segments: [first, ...others] }: Image): number {
  if (first?.address === 0 && others.length === 0 && first.data.length % 2 === 0) return first.data.length;
  throw badImage("does not have the memory layout of its family");
}

export function requireFit(imageBytes: number, memoryBytes: number): void {
  if (imageBytes <= memoryBytes) return;
  throw new TransferError(
    "image-mismatch",
    `The image holds ${imageBytes / 2} words, but the station has memory for ${memoryBytes / 2}. ` +
      "Fit as much memory as the image's source had.",
  );
}

/** Checks the module's switch beforehand, so that a machine is not stopped for a download that will be refused. */
export function requirePhysicalWrites({ switches }: StationStatus, station: Station): void {
  if (switches?.acceptsPhysicalWrites !== false) return;
  throw notReady(station, "does not accept physical writes. Allow them with its module's option switch.");
}
