import type { StatusFile } from "@kf2/highway";
import type { StationStatus } from "@kf2/pccc-commands";

/** Notices that a program has been edited, by the marks that a processor keeps of it. They outlast an outage. */
export class EditWatch {
  private readonly marks = new Map<string, unknown>();
  private lastChecksum: number | undefined;

  /** Returns what has changed, in words. */
  sawStatus({ details, transferring, mode }: StationStatus): string | undefined {
    if (transferring || mode === "download") return undefined;
    const { lastEdit, programId } = details ?? {};
    if (this.differs("lastEdit", lastEdit))
      return `The program was edited at ${lastEdit}, by the processor's clock.`;
    return this.differs("programId", programId) ? "The program's ID has changed." : undefined;
  }

  /** A checksum counts once the processor calls it complete, or once it has held still from one read to the next. */
  sawFile({ checksum }: StatusFile): string | undefined {
    const isSettled = checksum && (checksum.isComplete || checksum.value === this.lastChecksum);
    this.lastChecksum = checksum?.value;
    return isSettled && this.differs("checksum", checksum.value)
      ? "The program's checksum has changed."
      : undefined;
  }

  private differs(mark: string, value: unknown): boolean {
    if (value === undefined) return false;
    const before = this.marks.get(mark) ?? value;
    this.marks.set(mark, value);
    return before !== value;
  }
}
