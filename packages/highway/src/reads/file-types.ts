import type { Area } from "@kf2/addressing";
import { type FileTypeVerdict, judgeFileType, type TypedData } from "@kf2/pccc-commands";
import { hasStatus } from "../channel/failures.js";
import type { Call } from "../channel/transaction.js";
import { HighwayError, type Result } from "../errors.js";
import type { Profile } from "../families/profile.js";

type TypeReply = { value: TypedData };

/** What a typed read of a file showed. Without `element`, the file's type is still unknown. */
interface Finding {
  readonly element?: TypedData;
  readonly at: number;
  /** True if the next answer may differ, because the file is missing or the processor is in the wrong mode. */
  readonly isTemporary: boolean;
  /** The errors, by the type that was asked for. One error serves all the addresses of a file. */
  readonly mismatches?: Map<string | undefined, HighwayError>;
}

/** A wrong or missing file is checked again after this long, because someone may be fixing the program. */
const RECHECK_MS = 10_000;
const MAX_FILES = 2000;

/** Word range commands carry no type, so each file's type is learned before its words are trusted. */
export class FileTypes {
  private readonly area = new Map<number | undefined, Finding>();

  constructor(
    private readonly profile: Profile,
    private readonly station: string,
  ) {}

  /** Returns the typed read that has to be sent first, if there is one. A write never relies on a temporary finding. */
  typeRead(area: Area, use: "read" | "write"): Call<TypeReply> | undefined {
    const finding = this.area.get(area.file);
    const isSettled = finding && !finding.isTemporary && verdictOn(area, finding)?.verdict !== "mismatch";
    const isRecent = finding && performance.now() - finding.at < RECHECK_MS;
    if (isSettled || (isRecent && (use === "read" || !finding.isTemporary))) return undefined;
    return this.profile.readType?.(area);
  }

  /** Takes the result of the typed read. Returns an error if the request must not go on. */
  learn(area: Area, result: Result<TypeReply>): HighwayError | undefined {
    if (this.area.size >= MAX_FILES) this.forget();
    const at = performance.now();
    if (result.ok) {
      this.area.set(area.file, {
        element: result.value.value,
        at,
        isTemporary: false,
        mismatches: new Map(),
      });
      return this.mismatch(area);
    }
    const { error } = result;
    const hasAnswered = error.code === "plc-error" || error.code === "malformed-reply";
    if (!hasAnswered || hasStatus(error, "busy")) return error.withOutcome("not-sent");
    this.area.set(area.file, {
      at,
      isTemporary: error.code === "plc-error" && !hasStatus(error, "unsupported"),
    });
    return undefined;
  }

  mismatch(area: Area): HighwayError | undefined {
    const finding = this.area.get(area.file);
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

  /** Returns the file's type mismatch, if it has one and it is not yet time to check the file again. */
  currentMismatch(area: Area, now: number): { error: HighwayError; until: number } | undefined {
    const error = this.mismatch(area);
    const until = (this.area.get(area.file)?.at ?? 0) + RECHECK_MS;
    return error && now < until ? { error, until } : undefined;
  }

  /**
   * Has the type checked again after a refused read. The file may have been deleted, and come back with another type.
   */
  recheck({ file }: Area): void {
    const finding = this.area.get(file);
    if (finding?.element) this.area.set(file, { ...finding, isTemporary: true });
  }

  forget(): void {
    this.area.clear();
  }
}

function verdictOn({ fileType }: Area, finding: Finding | undefined): FileTypeVerdict | undefined {
  return fileType && finding?.element && judgeFileType(fileType, finding.element);
}
