import { createHash } from "node:crypto";

function withSortedMembers(_name: string, value: unknown): unknown {
  return value !== null && typeof value === "object" && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

/** The SHA-256 of a request as JSON with sorted members. Journals hold these, so it must never change. */
export function fingerprintOf(request: unknown): string {
  return createHash("sha256").update(JSON.stringify(request, withSortedMembers)).digest("hex");
}
