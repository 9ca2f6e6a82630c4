export type Payload = Readonly<Record<string, unknown>>;

/** One lost connection may be chance, so it takes this many to blame the size of a message. */
const LOSSES_TO_BLAME = 2;
/** Nothing this small is blamed: shortening would not make it much smaller. */
const LEAST_LIMIT_BYTES = 400;
/** After this long, large messages are tried whole again, in case the broker's limit has been raised. */
const LIMIT_LIFE_MS = 3_600_000;
/** A shortened entry keeps the members whose JSON is no longer than this. */
const SHORT_MEMBER_LENGTH = 64;

/**
 * Learns how large a message the broker takes. MQTT 3.1.1 has no way to ask, and a broker just closes the connection
 * on a larger one.
 */
export class SizeLimit {
  private learned: { bytes: number; until: number } | undefined;
  /** The largest unacknowledged message of each of the latest connections that were lost in a row. */
  private suspects: number[] = [];

  get bytes(): number {
    const { learned } = this;
    return learned && performance.now() < learned.until ? learned.bytes : Number.POSITIVE_INFINITY;
  }

  /** Takes the sizes of the largest messages of a lost connection. Returns the size that is to blame, if one is. */
  lost({
    acknowledged,
    unacknowledged,
  }: {
    acknowledged: number;
    unacknowledged: number;
  }): number | undefined {
    const isSuspect = acknowledged > 0 && unacknowledged > Math.max(acknowledged, LEAST_LIMIT_BYTES);
    this.suspects = isSuspect ? [...this.suspects.filter((size) => size > acknowledged), unacknowledged] : [];
    if (this.suspects.length < LOSSES_TO_BLAME) return undefined;
    const refused = Math.min(...this.suspects.splice(0));
    this.learned = { bytes: refused - 1, until: performance.now() + LIMIT_LIFE_MS };
    return refused;
  }
}

/** Leaves out the long members, such as `value`, and lists them in `shortened`. */
export function shortenEntry(entry: Payload): object {
  const isLong = (name: string): boolean => (JSON.stringify(entry[name])?.length ?? 0) > SHORT_MEMBER_LENGTH;
  const shortened = Object.keys(entry).filter(isLong);
  const kept = Object.entries(entry).filter(([name]) => !shortened.includes(name));
  return { ...Object.fromEntries(kept), shortened };
}

/** A tag without its value cannot be good. */
export function shortenTag({ tag, address, session, error }: Payload): object {
  const code = Object(error).code ?? "too-large";
  const detail =
    "The result is too large for the broker. Read the tag over HTTP, or raise the broker's limit.";
  return { tag, address, quality: "bad", error: { code, detail }, session };
}

export function shortenHealth({ problems: _problems, ...facts }: Payload): object {
  return { ...facts, shortened: ["problems"] };
}

/** Keeps each port's state, without the reason for it and without its stations. */
export function shortenStatus(status: Payload): object {
  const ports = Object.entries(Object(status.ports)).map(([name, port]) => [
    name,
    { state: Object(port).state },
  ]);
  return { ...status, ports: Object.fromEntries(ports), shortened: ["ports"] };
}
