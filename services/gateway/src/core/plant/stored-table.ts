import { DataTable, type WordChange } from "@kf2/data-table";
import type { Journal, NewEntry } from "../journal/index.js";

export interface Edit {
  readonly changes: readonly WordChange[];
  /** Recorded as `written`, in one commit with the words. */
  readonly entry?: NewEntry;
}

export interface TableSettings {
  readonly name: string;
  readonly files: Readonly<Record<string, number>>;
}

interface Waiting {
  workOut(table: DataTable): Edit;
  resolve(): void;
  reject(error: unknown): void;
}

/** A data table whose words are on the disk before anyone can read them. */
export class StoredTable {
  table: DataTable;
  /** Rises whenever `table` changes. */
  version = 0;
  /** The table as it will be once the commit under way has ended. */
  private ahead: DataTable;
  private readonly waiting: Waiting[] = [];
  private name = "";
  /** Resolves when no commit is under way. */
  private committing: Promise<void> | undefined;

  constructor(private readonly journal: Journal) {
    this.table = this.ahead = new DataTable({ files: {} });
  }

  /** Gives the table these files, and fills them from the journal. Edits wait meanwhile. */
  async load({ name, files }: TableSettings): Promise<void> {
    while (this.committing) await this.committing;
    const filling = this.fill(name, new DataTable({ files }));
    this.committing = filling.catch(() => undefined).then(() => this.commitAll());
    await filling;
  }

  /**
   * Calls `workOut` when the edit's turn comes, on a table that holds all earlier edits, and resolves once its
   * words are stored. The edits that come in during one commit share the next.
   */
  edit(workOut: (table: DataTable) => Edit): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ workOut, resolve, reject });
      this.committing ??= this.commitAll();
    });
  }

  private async fill(tableName: string, table: DataTable): Promise<void> {
    const stored = await this.journal.loadWords(tableName);
    // Words of a file that has since been shortened or removed stay on disk, in case it comes back.
    for (const { name, words } of table.files) {
      const inside = stored.filter(({ area, start }) => area === name && start < words);
      table.apply(inside.map((run) => ({ ...run, data: run.data.subarray(0, 2 * (words - run.start)) })));
    }
    this.name = tableName;
    this.table = table;
    this.ahead = table.copy();
    this.version++;
  }

  private async commitAll(): Promise<void> {
    while (this.waiting.length > 0) await this.commit(this.waiting.splice(0));
    this.committing = undefined;
  }

  private async commit(group: readonly Waiting[]): Promise<void> {
    const edits = group.flatMap(({ workOut, reject }) => {
      try {
        const edit = workOut(this.ahead);
        this.ahead.apply(edit.changes);
        return [edit];
      } catch (error) {
        reject(error);
        return [];
      }
    });
    const changes = edits.flatMap((edit) => edit.changes);
    const entries = edits.flatMap(({ entry }) => (entry ? [{ ...entry, outcome: "written" }] : []));
    try {
      if (changes.length > 0) await this.journal.saveWords(this.name, changes, entries);
      this.table.apply(changes);
      this.version++;
      for (const { resolve } of group) resolve();
    } catch (error) {
      this.ahead = this.table.copy();
      for (const { reject } of group) reject(error);
    }
  }
}
