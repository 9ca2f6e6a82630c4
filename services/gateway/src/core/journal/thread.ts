import type { StorageThread } from "../storage/thread.js";
import type { JournalDatabase, Progress } from "./database/database.js";

/** The part of a StorageThread that the journal uses. */
export type JournalThread = Pick<
  StorageThread<JournalDatabase, Progress>,
  "call" | "insist" | "tell" | "close" | "fault"
>;
