// A negative preset or accumulator in a timer gives an SLC or MicroLogix major fault 0034, which stops the machine.
import { memberAt, TIMER } from "./structures.js";
import type { PreparedWrite, WriteStep } from "./types.js";
import { areaOfLocation, locateSlc } from "./wire/locate.js";
import type { WireWrite } from "./writable/wire-write.js";

type Write = Pick<PreparedWrite, "area" | "steps">;

const SIGN_BIT = 0x8000;
const SIGN_BIT_OF_HIGH_BYTE = 0x80;

function wordsMadeNegative(step: WriteStep): number[] {
  if (step.kind === "bits") return step.set & SIGN_BIT ? [step.word] : [];
  const offsets = Array.from({ length: step.data.length >> 1 }, (_, offset) => offset);
  return offsets
    .filter((offset) => (step.data[2 * offset + 1] ?? 0) & SIGN_BIT_OF_HIGH_BYTE)
    .map((offset) => step.start + offset);
}

/** Returns the first timer preset or accumulator that a write would make negative, such as T4:0.PRE. */
export function negativeTimeIn({ area, steps }: Write): string | undefined {
  const { fileType, file, elementWords } = area;
  if (fileType !== "T") return undefined;
  // Bit 15 of a timer's first word is EN, and no sign.
  const word = steps.flatMap(wordsMadeNegative).find((each) => each % elementWords !== 0);
  if (word === undefined) return undefined;
  return `T${file}:${Math.floor(word / elementWords)}.${memberAt(TIMER, word % elementWords)?.name}`;
}

/** Says why a write is refused, if it would fault an SLC. The words continue a sentence that names the write. */
export function timerFaultOf(write: Write): string | undefined {
  const member = write.area.family === "slc" && negativeTimeIn(write);
  if (!member) return undefined;
  return (
    `would make ${member} negative, which stops an SLC or MicroLogix with major fault 0034: ` +
    "write 0 to 32767, and leave bit 15 off"
  );
}

/** Works like `timerFaultOf`, for a named command that points into the data table. */
export function timerFaultOfWire(write: WireWrite): string | undefined {
  if (write.kind !== "slc" || !write.data) return undefined;
  const location = locateSlc(write.address);
  if (location.fileType !== "T") return undefined;
  const area = areaOfLocation("slc", location, location.fileType);
  const start = location.element * area.elementWords + location.subElement;
  return timerFaultOf({
    area,
    steps: [{ kind: "words", start, data: write.data, unitWords: 1, elements: 1 }],
  });
}
