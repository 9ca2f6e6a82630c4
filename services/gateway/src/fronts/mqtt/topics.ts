import type { JournalEntry, JournalGap } from "../../core/journal/index.js";

/** Wildcards, the separator, what a broker may drop a client for (MQTT 3.1.1, 1.5.3), and the escape itself. */
const UNSAFE = /[+#/%\p{Control}\p{Noncharacter_Code_Point}]/gu;

export function statusTopic(prefix: string): string {
  return `${prefix}/status`;
}

/** The name is escaped as in a URL, so that two names never share a topic. */
export function tagTopic(prefix: string, name: string): string {
  return `${prefix}/tags/${name.replace(UNSAFE, encodeURIComponent)}`;
}

export function healthTopic(prefix: string, port: string, station: string): string {
  return `${prefix}/health/${port}/${station}`;
}

export function journalTopic(prefix: string, entry: JournalEntry | JournalGap): string {
  return entry.type === "gap" ? `${prefix}/journal/gap` : `${prefix}/journal/${entry.port}/${entry.type}`;
}
