import { AddressError, type Area, encodeSlcAddress, locateSlc, slcAddress } from "@kf2/addressing";
import { commands, type StationStatus } from "@kf2/pccc-commands";
import { readSlcDirectory, type SlcDirectory } from "./slc-directory.js";
import { areaOf, type FileList, LONGEST_GAP, lengthOf, type Survey } from "./survey.js";

const DEFAULT_TYPES = ["O", "I", "S", "B", "T", "C", "R", "N", "F"];
/** The most common types come first. */
const EARLY_TYPES = ["N", "B", "T", "C", "R"];
const LATER_TYPES = ["N", "B", "F", "T", "C", "R", "ST", "A", "L", "PD", "MG"];
const EARLY_MODELS = /SLC 500|5\/0[12]|MicroLogix 1000/;
const LAST_FILE = 255;

export async function listSlcFiles(survey: Survey, { model }: StationStatus): Promise<FileList> {
  const directory = await readSlcDirectory(survey.node, model, survey.options);
  return (directory && (await fromDirectory(survey, directory))) ?? search(survey, model);
}

/** A layout that is in doubt is believed only if each file ends where the directory says. */
async function fromDirectory(
  survey: Survey,
  { files, isAgreed }: SlcDirectory,
): Promise<FileList | undefined> {
  const listed: [Area, number][] = [];
  const unknown: number[] = [];
  for (const { kind, file, type, bytes } of files) {
    if (kind !== "data" || bytes === 0) continue;
    const area = knownArea(file, type);
    if (!area) {
      unknown.push(file);
      continue;
    }
    const elements = bytes / (2 * area.elementWords);
    if (!Number.isInteger(elements)) return undefined;
    if (!isAgreed && (!(await has(survey, area, elements - 1)) || (await has(survey, area, elements))))
      return undefined;
    listed.push([area, elements]);
  }
  for (const [area, elements] of listed) survey.add(area, elements);
  if (unknown.length === 0) return { files: survey.files };
  return {
    files: survey.files,
    warning: `These files are of a type that the gateway cannot read, and are left out: ${unknown.join(", ")}.`,
  };
}

function knownArea(file: number, type: number): Area | undefined {
  try {
    return areaOf("slc", locateSlc({ file, type, element: 0, subElement: 0 }).fileType ?? "", file);
  } catch (error) {
    if (error instanceof AddressError) return undefined;
    throw error;
  }
}

/** An SLC refuses a read that names the wrong type, so each number is tried with each type. */
async function search(survey: Survey, model: string): Promise<FileList> {
  const types = EARLY_MODELS.test(model) ? EARLY_TYPES : LATER_TYPES;
  let lastFound = DEFAULT_TYPES.length;
  let file = 0;
  for (; file <= LAST_FILE && !survey.isSpent; file++) {
    const guesses = file - lastFound > LONGEST_GAP ? ["N"] : types;
    for (const type of file < DEFAULT_TYPES.length ? DEFAULT_TYPES.slice(file, file + 1) : guesses) {
      const area = areaOf("slc", type, file);
      if (!(await has(survey, area, 0))) continue;
      survey.add(area, await lengthOf((element) => has(survey, area, element)));
      lastFound = Math.max(lastFound, file);
      break;
    }
  }
  const warning =
    `The directory could not be read, so files 0 to ${file - 1} were tried one by one. ` +
    `After ${LONGEST_GAP} unused numbers in a row, only N files were looked for.`;
  return { files: survey.files, warning };
}

/** Reads the element's first word, or both words of a 32-bit number. */
function has(survey: Survey, area: Area, element: number): Promise<unknown> {
  const address = encodeSlcAddress(slcAddress(area, element * area.elementWords));
  return survey.ask(commands.slcRead, { size: area.elementWords === 2 ? 4 : 2, address });
}
