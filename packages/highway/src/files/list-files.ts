import { readStatus } from "../diagnostics/status.js";
import { cancelled, HighwayError } from "../errors.js";
import { Station } from "../stations/station.js";
import { listPlc3Files, listPlc5Files } from "./logical.js";
import { listSlcFiles } from "./slc.js";
import { type FileList, Survey } from "./survey.js";

interface Listing {
  readonly result: Promise<FileList>;
  readonly stop: AbortController;
  callers: number;
}

/** A listing is not kept once it ends, because a programming terminal can change the files at any time. */
class ListingState {
  current: Listing | undefined;
}

/** Lists a station's data files, by harmless reads in the background. Callers who ask at once share one listing. */
export function listFiles(station: Station, { signal }: { signal?: AbortSignal } = {}): Promise<FileList> {
  if (signal?.aborted) return Promise.reject(cancelled());
  const state = Station.stateOf(station, ListingState);
  const listing = state.current ?? start(station, state);
  listing.callers++;
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      reject(cancelled());
      if (--listing.callers > 0) return;
      state.current = undefined;
      listing.stop.abort();
    };
    signal?.addEventListener("abort", leave, { once: true });
    listing.result.then(resolve, reject).finally(() => signal?.removeEventListener("abort", leave));
  });
}

function start(station: Station, state: ListingState): Listing {
  const stop = new AbortController();
  const result = listOrRefuse(station, new Survey(station, stop.signal)).finally(() => {
    if (!stop.signal.aborted) state.current = undefined;
  });
  state.current = { result, stop, callers: 0 };
  return state.current;
}

async function listOrRefuse(station: Station, survey: Survey): Promise<FileList> {
  const list = await listFor(station, survey);
  // Every processor has at least one file, so this one must be refusing the reads themselves.
  if (list.files.length === 0 && survey.refusal) throw survey.refusal;
  return list;
}

async function listFor(station: Station, survey: Survey): Promise<FileList> {
  const { family, label } = station;
  if (family === "plc3") return listPlc3Files(survey);
  if (family === "plc4")
    throw new HighwayError("unsupported", `Station ${label} is a PLC-4, which has no files.`);
  const status = await readStatus(station, survey.options);
  if (family === "plc5") return listPlc5Files(survey, status);
  if (family === "slc") return listSlcFiles(survey, status);
  const elements = status.programStartWord;
  if (elements !== undefined) return { files: [{ name: "plc2", type: "words", elements }] };
  const detail = `Station ${label} (${status.model}) does not report the size of its data table. Check its family.`;
  throw new HighwayError("unsupported", detail);
}
