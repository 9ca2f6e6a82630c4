// Lists the files of a PLC-5 or a PLC-3.
import { type Area, encodeLogicalAddress, logicalAddress } from "@kf2/addressing";
import { commands, judgeFileType, type StationStatus, type TypedData } from "@kf2/pccc-commands";
import { areaOf, type FileList, LONGEST_GAP, lengthOf, type Survey } from "./survey.js";

const FIXED_TYPES = ["O", "I", "S"];
const DEFAULT_BIT_FILE = 3;
const PLC5_TYPES = ["N", "B", "F", "T", "C", "R", "D", "A", "ST", "BT", "MG", "PD", "SC"];
const PLC3_TYPES = ["O", "I", "T", "C", "N", "F", "D", "B", "A", "H", "P", "S"];
/** A PLC-3 has only one file of each of these types. */
const PLC3_SINGLE_FILES = ["T", "C", "P"];
const LAST_FILE = 999;
/** From this length on, a section size reply is in the PLC-5/250's form. */
const LONG_FORM_BYTES = 9;

interface Section {
  readonly words: number;
  readonly count: number;
}

export async function listPlc5Files(survey: Survey, { details }: StationStatus): Promise<FileList> {
  const table = await sectionOf(survey, [0]);
  const reported = table?.count ?? Number(details?.dataFiles ?? 0);
  // It is unconfirmed whether unused numbers are counted, so the search goes on a little past the count.
  let lastFound = 0;
  let file = 0;
  for (; file <= LAST_FILE && (file < reported || file - lastFound <= LONGEST_GAP); file++) {
    if (survey.isSpent)
      return { files: survey.files, warning: `The search took too long, and ended before file ${file}.` };
    if (await addPlc5File(survey, file, table !== undefined)) lastFound = file;
  }
  if (lastFound < reported) return { files: survey.files };
  return {
    files: survey.files,
    warning: `The processor's count of its files is not reliable, and files from ${file} up were not looked for.`,
  };
}

async function sectionOf(survey: Survey, levels: number[]): Promise<Section | undefined> {
  const address = encodeLogicalAddress({ form: "binary", levels });
  const data = (await survey.ask(commands.readSectionSize, { address }, "optional"))?.data;
  if (!data || data.length < 4) return undefined;
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  return data.length >= LONG_FORM_BYTES
    ? { words: view.getUint32(0, true), count: view.getUint16(4, true) }
    : { words: view.getUint16(0, true), count: view.getUint16(2, true) };
}

async function addPlc5File(survey: Survey, file: number, hasSections: boolean): Promise<boolean> {
  const section = hasSections ? await sectionOf(survey, [0, file]) : undefined;
  if (section?.words === 0) return false;
  const address = encodeLogicalAddress({ form: "binary", levels: [undefined, file, 0] });
  const packet = { packetOffset: 0, totalTrans: 1, address };
  const typed = await survey.ask(commands.typedRead, { ...packet, size: 1 }, section && "optional");
  if (!typed && !section) return false;
  const area = await plc5Area(survey, file, typed?.value, section);
  const isSized = section && section.words === section.count * area.elementWords;
  survey.add(area, isSized ? section.count : await lengthOf((element) => has(survey, area, element)));
  return true;
}

/**
 * A typed read does not tell N from B, or one structure from another. An ASCII address does, because it has the letter.
 */
async function plc5Area(
  survey: Survey,
  file: number,
  element: TypedData | undefined,
  section: Section | undefined,
): Promise<Area> {
  const fixed = FIXED_TYPES[file];
  if (fixed) return areaOf("plc5", fixed, file);
  const likelihood = ({ fileType, elementWords }: Area): number => {
    const verdict = element ? judgeFileType(fileType ?? "", element).verdict : "unknown";
    const fits = section
      ? section.words === section.count * elementWords
      : element?.elementSize === 2 * elementWords;
    return verdict === "mismatch" ? 0 : 1 + 2 * Number(verdict === "match") + Number(fits);
  };
  const types = file === DEFAULT_BIT_FILE ? ["B", ...PLC5_TYPES] : PLC5_TYPES;
  const ranked = types
    .map((type) => areaOf("plc5", type, file))
    .sort((a, b) => likelihood(b) - likelihood(a));
  const possible = ranked.filter(likelihood);
  for (const area of possible.length > 1 ? possible : []) {
    if (await has(survey, area, 0, "ascii")) return area;
  }
  return ranked[0] ?? areaOf("plc5", "N", file);
}

export async function listPlc3Files(survey: Survey): Promise<FileList> {
  for (const type of PLC3_TYPES) {
    const last = PLC3_SINGLE_FILES.includes(type) ? 0 : LAST_FILE;
    for (let file = 0, lastFound = 0; file <= last && file - lastFound <= LONGEST_GAP; file++) {
      if (survey.isSpent)
        return { files: survey.files, warning: `The search took too long, and ended before ${type}${file}.` };
      const area = areaOf("plc3", type, file);
      if (!(await has(survey, area, 0))) continue;
      survey.add(area, await lengthOf((element) => has(survey, area, element)));
      lastFound = file;
    }
  }
  const warning = `A PLC-3 does not list its files. Each section was searched until ${LONGEST_GAP} numbers in a row were unused.`;
  return { files: survey.files, warning };
}

/** Reads the element's first word, or both words of a 32-bit number. */
function has(survey: Survey, area: Area, element: number, form?: "ascii"): Promise<unknown> {
  const address = encodeLogicalAddress(logicalAddress(area, element * area.elementWords, { form }));
  const words = area.elementWords === 2 ? 2 : 1;
  const command = area.family === "plc3" ? commands.plc3WordRangeRead : commands.wordRangeRead;
  return survey.ask(
    command,
    { packetOffset: 0, totalTrans: words, address, size: 2 * words },
    form && "optional",
  );
}
