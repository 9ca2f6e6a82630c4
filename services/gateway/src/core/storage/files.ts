import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "libsql";
import { isIoError } from "./explain.js";

export type SqliteConnection = Database.Database;

function connect(path: string, sql: string): SqliteConnection {
  const connection = new Database(path, { timeout: 0 });
  try {
    connection.exec(sql);
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

/**
 * An open transaction on an empty database is a lock that the operating system drops with the process.
 * It is a file of its own so that other programs can still read the database, and because libsql keeps a
 * connection open after close() until its prepared statements have been garbage-collected.
 */
export function takeLock(path: string): SqliteConnection {
  mkdirSync(dirname(path), { recursive: true });
  return connect(path, "PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
}

/** Opens a database that can be read, even if the disk takes no writes. */
export function openDatabase(path: string): SqliteConnection {
  const firstRead = "PRAGMA user_version";
  try {
    return connect(path, firstRead);
  } catch (error) {
    if (!isIoError(error)) throw error;
    // Sharing a database needs an index file beside it, for which a full disk has no room.
    return connect(path, `PRAGMA locking_mode = EXCLUSIVE; ${firstRead}`);
  }
}
