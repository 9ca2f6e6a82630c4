import * as Type from "typebox";
import { Optional, type Static } from "typebox";

const ProgramChanged = Optional(
  Type.Boolean({
    description:
      "The data table does not count. Left out if the memory differs on a PLC-3 or early PLC-5, whose program cannot be told from its data.",
  }),
);

export const BackupView = Type.Object(
  {
    id: Type.String(),
    created: Type.String({ description: "When the upload ended, in ISO 8601." }),
    programChanged: ProgramChanged,
  },
  {
    title: "Backup",
    description: "A kept image, and how it compared with the one before. The first is not changed.",
  },
);
export type BackupView = Static<typeof BackupView>;

export const BackupListView = Type.Object(
  {
    backups: Type.Array(BackupView, { description: "Newest first." }),
    keep: Type.Integer({ description: "How many are kept." }),
    schedule: Optional(Type.String({ description: "As configured." })),
    next: Optional(Type.String({ description: "When the next scheduled backup is due, or is tried again." })),
  },
  { title: "BackupList", description: "A station's kept backups, and its schedule." },
);
export type BackupListView = Static<typeof BackupListView>;

export const ComparisonView = Type.Object(
  {
    before: BackupView,
    after: BackupView,
    programChanged: ProgramChanged,
    differences: Type.Array(
      Type.Object({
        part: Type.String({ description: "Such as Program, Data table, Ladder file 2 or N7." }),
        kind: Type.Enum(["program", "data", "unknown"]),
        change: Type.Enum(["changed", "added", "removed"]),
        words: Type.Integer({ description: "How many differ, or are in one image only." }),
        places: Type.Array(Type.String(), { description: "The first runs of them, such as N7:3 to N7:5." }),
        morePlaces: Type.Integer({ description: "How many further runs there are." }),
      }),
      { description: "The program's come first." },
    ),
    notes: Type.Array(Type.String()),
  },
  { title: "Comparison", description: "The parts in which two backups differ." },
);
export type ComparisonView = Static<typeof ComparisonView>;
