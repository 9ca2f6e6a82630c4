import { closest, distance } from "fastest-levenshtein";

/** Where in the config a value is: `["ports", "line1", "window"]`. */
export type Path = readonly (string | number)[];

export interface Fault {
  /** A config that was given as an object has no file. */
  file?: string;
  line?: number;
  /** The config key, or the column of a tag file. */
  key?: string;
  message: string;
}

const MAX_FAULTS_SHOWN = 200;
/** Further faults are only counted. A large file can have a million. */
export const MAX_FAULTS_KEPT = 10_000;

/** Every fault of a config and its tag files. The message has one to a line. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";

  constructor(
    readonly faults: readonly Fault[],
    total = faults.length,
  ) {
    const hidden = total - MAX_FAULTS_SHOWN;
    const lines = faults.slice(0, MAX_FAULTS_SHOWN).map(formatFault);
    super([...lines, ...(hidden > 0 ? [`and ${hidden} more faults`] : [])].join("\n"));
  }
}

export function formatPlace({ file, line }: Pick<Fault, "file" | "line">): string {
  return [file, line].filter(Boolean).join(":");
}

function formatFault(fault: Fault): string {
  return [formatPlace(fault), fault.key, fault.message].filter(Boolean).join(": ");
}

function formatPath(path: Path): string {
  return path
    .map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step))
    .join("");
}

/** The formatted path of each section on the way to `path`, and its own. */
function keysAlong(path: Path): string[] {
  return path.map((_, index) => formatPath(path.slice(0, index + 1)));
}

/** Collects faults, so that the user sees them all at once. */
export class Faults {
  private readonly found: Fault[] = [];
  private total = 0;
  /** One file can be loaded several times, and is warned of once. */
  private readonly warned = new Set<string>();
  private readonly faultyKeys = new Set<string>();
  private readonly faultySections = new Set<string>();

  constructor(
    private readonly file?: string,
    private readonly lineOf?: (path: Path) => number | undefined,
  ) {}

  /** Only the first fault of a key is kept: later ones follow from it. */
  at(path: Path, message: string): void {
    if (this.has(path)) return;
    this.faultyKeys.add(formatPath(path));
    for (const key of keysAlong(path)) this.faultySections.add(key);
    this.add({ ...this.locate(path), message });
  }

  has(path: Path): boolean {
    return this.faultyKeys.has(formatPath(path));
  }

  /** Whether this key, or any below it, is at fault. */
  hasWithin(path: Path): boolean {
    return this.faultySections.has(formatPath(path));
  }

  add(fault: Fault): void {
    if (++this.total <= MAX_FAULTS_KEPT) this.found.push(fault);
  }

  /** Records something that loads, but may not be what was meant. */
  warn(warning: Fault): void {
    this.warned.add(formatFault(warning));
  }

  get warnings(): string[] {
    const hidden = this.warned.size - MAX_FAULTS_SHOWN;
    return [
      ...[...this.warned].slice(0, MAX_FAULTS_SHOWN),
      ...(hidden > 0 ? [`and ${hidden} more warnings`] : []),
    ];
  }

  locate(path: Path): Omit<Fault, "message"> {
    return { file: this.file, line: this.lineOf?.(path), key: formatPath(path) || undefined };
  }

  /** Runs a parser of user input, and records its refusal as a fault. */
  attempt<Result>(path: Path, parse: () => Result): Result | undefined {
    try {
      return parse();
    } catch (error) {
      this.at(path, messageOf(error));
      return undefined;
    }
  }

  /** Reports each of `uses` whose identity an earlier one has. */
  rejectRepeats<Use extends { path: Path; identity: unknown }>(
    uses: readonly Use[],
    explain: (first: Use) => string,
  ): void {
    const firstUses = new Map<unknown, Use>();
    for (const use of uses) {
      const first = firstUses.get(use.identity);
      if (first) this.at(use.path, explain(first));
      else if (use.identity !== undefined && !this.has(use.path)) firstUses.set(use.identity, use);
    }
  }

  /** The config's own faults come first, then each tag file's, in the order of their lines. */
  throwIfAny(): void {
    if (this.found.length === 0) return;
    const files = [...new Set([this.file, ...this.found.map(({ file }) => file)])];
    throw new ConfigError(
      this.found.toSorted(
        (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0),
      ),
      this.total,
    );
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Finds the choice of which `typed` is probably a misspelling. */
export function nearest(typed: string, choices: readonly string[]): string | undefined {
  if (choices.length === 0) return undefined;
  const text = typed.toLowerCase();
  const folded = choices.map((choice) => choice.toLowerCase());
  const best = closest(text, folded);
  const index =
    distance(text, best) <= Math.min(2, best.length / 2)
      ? folded.indexOf(best)
      : folded.findIndex((choice) => text.length >= 3 && choice.startsWith(text));
  return choices[index];
}

/** Gives the advice that follows a refusal of `typed`. */
export function suggest(typed: string, choices: readonly string[]): string {
  const near = nearest(typed, choices);
  if (near !== undefined) return `Did you mean "${near}"?`;
  return choices.length > 0 ? `Choose from: ${choices.join(", ")}.` : "None is configured.";
}
