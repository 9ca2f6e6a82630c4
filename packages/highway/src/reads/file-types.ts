import type { Area } from "@kf2/addressing";
import { type FileTypeVerdict, judgeFileType, type TypedData } from "@kf2/pccc-commands";
import { hasStatus } from "../channel/failures.js";
import type { Call } from "../channel/transaction.js";
import { HighwayError, type Result } from "../errors.js";
import type { Profile } from "../families/profile.js";

type TypeReply = { value: TypedData };

/** What a typed read showed. Without `element`, it did not settle the question. */
interface Finding {
  readonly element?: TypedData;
  readonly at: number;
  /** The answer may be another next time: the file is missing, or the processor is in the wrong mode. */
  readonly isPassing: boolean;
  /** By the type that was asked for. One error serves all the addresses of a file. */
  readonly mismatches?: Map<string | undefined, HighwayError>;
}

/** A wrong or missing file is looked at again after this long: someone may be fixing the program. */
const RECHECK_MS = 10_000;
const MAX_FILES = 2000;

/** Word range commands carry no type, so each file's type is learned before its words are trusted. */
export class FileTypes {
  private readonly findings = new Map<number | undefined, Finding>();

  constructor(
    private readonly profile: Profile,
    private readonly station: string,
  ) {}

  /** The typed read that has to come first, if any. A write does not rely on a passing answer. */
  question(area: Area, use: "read" | "write"): Call<TypeReply> | undefined {
    const finding = this.findings.get(area.file);
    const isFirm = finding && !finding.isPassing && verdictOn(area, finding)?.verdict !== "mismatch";
    const isRecent = finding && performance.now() - finding.at < RECHECK_MS;
    if (isFirm || (isRecent && (use === "read" || !finding.isPassing))) return undefined;
    return this.profile.readType?.(area);
  }

  /** Takes the answer to `question`. Returns the error, if the request must not go on. */
  learn(area: Area, result: Result<TypeReply>): HighwayError | undefined {
    if (this.findings.size >= MAX_FILES) this.forget();
    const at = performance.now();
    if (result.ok) {
      this.findings.set(area.file, {
        element: result.value.value,
        at,
        isPassing: false,
        mismatches: new Map(),
      });
      return this.mismatch(area);
    }
    const { error } = result;
    const hasAnswered = error.code === "plc-error" || error.code === "malformed-reply";
    if (!hasAnswered || hasStatus(error, "busy")) return error.withOutcome("not-sent");
    this.findings.set(area.file, {
      at,
      isPassing: error.code === "plc-error" && !hasStatus(error, "unsupported"),
    });
    return undefined;
  }

  mismatch(area: Area): HighwayError | undefined {
    const finding = this.findings.get(area.file);
    const known = finding?.mismatches?.get(area.fileType);
    if (known) return known;
    const verdict = verdictOn(area, finding);
    if (verdict?.verdict !== "mismatch") return undefined;
    const detail =
      `File ${area.file} of station ${this.station} is of type ${verdict.found}, not ${area.fileType}. ` +
      "Use the file's own letter; `as` reads its words in another way.";
    const error = new HighwayError("type-mismatch", detail);
    finding?.mismatches?.set(area.fileType, error);
    return error;
  }

  /** A mismatch, until it is time to look at the file again. */
  standingMismatch(area: Area, now: number): { error: HighwayError; until: number } | undefined {
    const error = this.mismatch(area);
    const until = (this.findings.get(area.file)?.at ?? 0) + RECHECK_MS;
    return error && now < until ? { error, until } : undefined;
  }

  /** A read of the file was refused. It may have been deleted, and may come back with another type. */
  doubt({ file }: Area): void {
    const finding = this.findings.get(file);
    if (finding?.element) this.findings.set(file, { ...finding, isPassing: true });
  }

  forget(): void {
    this.findings.clear();
  }
}

function verdictOn({ fileType }: Area, finding: Finding | undefined): FileTypeVerdict | undefined {
  return fileType && finding?.element && judgeFileType(fileType, finding.element);
}
