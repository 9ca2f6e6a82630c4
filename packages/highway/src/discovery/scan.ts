import { type Family, formatStationNumber } from "@kf2/addressing";
import { diagnoseLine, type LinkCounters } from "@kf2/df1-link";
import type { StationStatus } from "@kf2/pccc-commands";
import { cancelled, HighwayError } from "../errors.js";
import type { EthernetPort } from "../ethernet-port.js";
import { pause } from "../pause.js";
import { Port } from "../port.js";
import { type Answer, askStatus } from "./ask-status.js";

export interface ScanOptions {
  /**
   * The first and last number to scan, as wire values. The default is 000 to 077, and every number that the port knows.
   */
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: ScanProgress) => void) | undefined;
}

export interface ScanProgress {
  readonly done: number;
  /** The total grows when a half-duplex slave turns out to be a KF2, with a highway to search. */
  readonly total: number;
  readonly found: readonly FoundStation[];
}

export interface FoundStation {
  /** The wire value of the station's number. */
  readonly number: number;
  /** In half-duplex, the slave through which the station is reached. */
  readonly via?: number;
  /** The station's name, if it is configured. */
  readonly name?: string;
  /** True for the port's own KF2, or for a controller that is wired to the port itself. */
  readonly local: boolean;
  /** This is "unknown" if the station did not say. */
  readonly model: string;
  readonly family?: Family;
  readonly status?: StationStatus;
  /** Says why the station has no status, or what else is unusual about it. */
  readonly detail?: string;
}

interface Route {
  readonly number: number;
  readonly via?: number;
}

/** The last number of DH+, and the last of Data Highway. */
const USUAL_LAST = 0o77;
const LAST = 0o376;
/** The most commands that a scan has in the window at once (DF1 manual 4-6). */
const MOST_AT_ONCE = 3;
/** The most numbers that may await a reply, counting those that are overdue and have left the window. */
const MOST_UNANSWERED = 12;
/** Behind a DHRIO, a silent number holds up every station, so the scan asks for the shortest wait that the port allows. */
const ETHERNET_WAIT_MS = 1;
/** The number that an SLC's own port has when it leaves the factory. */
const USUAL_OWN_PORT = 1;
/** How long a line that was reset for its silence gets to open again. */
const REOPENING_MS = 35_000;
const LOOK_EVERY_MS = 100;
/** The models of slave that have a highway behind them. */
export const BRIDGES = ["1770-KF2", "1771-KE/KF", "1785-KE", "1770-KF3 or 1747-KE"];

/** Throws RangeError unless `from` and `to` make a range of stations. */
export function stationRange({
  from = 0,
  to = from > USUAL_LAST ? LAST : USUAL_LAST,
}: Pick<ScanOptions, "from" | "to">): number[] {
  if (!Number.isInteger(from) || !Number.isInteger(to) || from < 0 || from > to || to > LAST) {
    throw new RangeError(
      "A scan runs from a lower station number to a higher one, within 000 to 376 (octal).",
    );
  }
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

/**
 * Finds who is on the network, in order of number, by asking each for its diagnostic status.
 * Rejects with HighwayError if the line is at fault or the scan is cancelled.
 */
export async function scan(port: Port | EthernetPort, options: ScanOptions = {}): Promise<FoundStation[]> {
  return new Scan(port, options).run();
}

class Scan {
  private readonly range: readonly number[];
  private readonly hasRange: boolean;
  private readonly countersAtStart: LinkCounters | undefined;
  private readonly answers: (Route & { readonly answer: Answer })[] = [];
  private total = 0;

  constructor(
    private readonly port: Port | EthernetPort,
    private readonly options: ScanOptions,
  ) {
    this.range = stationRange(options).filter((number) => port instanceof Port || port.reaches(number));
    this.hasRange = options.from !== undefined || options.to !== undefined;
    this.countersAtStart = port.status().counters;
  }

  async run(): Promise<FoundStation[]> {
    const { port } = this;
    const configured = port.stations.map(({ number, options }) => options.via ?? number);
    const known = new Set([...(port.number === undefined ? [] : [port.number]), ...configured]);
    const others = new Set([
      ...this.range,
      ...(this.hasRange ? [] : port.stations.map(({ number }) => number)),
    ]);
    this.total = new Set([...known, ...others]).size;

    // The known numbers go first. They show a dead line at once, and teach a master how long to wait for the rest.
    await this.ask(this.unasked(known));
    if (!this.hasRange) this.requireAnySlave();
    const routes = this.unasked(others);
    await this.ask(routes.splice(0, Math.max(0, 2 - this.answers.length)));
    const direct = await this.findDirectController();
    if (direct) return [direct];
    await this.ask(routes);
    this.requireAnySlave();

    const learned = port.number === undefined ? [] : this.unasked([port.number]);
    const remaining = [...learned, ...this.routesBehindSlaves()];
    this.total += remaining.length;
    await this.ask(remaining);
    return this.found();
  }

  /**
   * A controller's own full-duplex port may answer to every number. This finds such a controller, so that it is
   * reported as one station.
   */
  private async findDirectController(): Promise<FoundStation | undefined> {
    const { port, range } = this;
    const { signal } = this.options;
    const modelOf = (answer: Answer): string | undefined =>
      answer.kind === "identified" && answer.status.family ? answer.status.model : undefined;
    const [first, ...rest] = this.answers;
    const model = first && modelOf(first.answer);
    if (
      !(port instanceof Port) ||
      port.duplex === "half" ||
      !model ||
      rest.length === 0 ||
      rest.some(({ answer }) => modelOf(answer) !== model)
    )
      return undefined;
    // On a network the port's own number is the KF2, and the last number is seldom used.
    for (const number of [port.number ?? 0, LAST]) {
      if (modelOf(await askStatus(port.node(number), { signal })) !== model) return undefined;
    }
    const candidates = [...port.stations.map(({ number }) => number), USUAL_OWN_PORT];
    const number = candidates.find((each) => !this.hasRange || range.includes(each)) ?? range[0] ?? 0;
    const station = this.describe({ number }, first.answer);
    const detail = "This is the controller's own serial port, which answers to any station number.";
    const direct = station && { ...station, local: true, detail };
    this.options.onProgress?.({ done: this.total, total: this.total, found: direct ? [direct] : [] });
    return direct;
  }

  private unasked(numbers: Iterable<number>): Route[] {
    const asked = new Set(this.answers.map(({ number }) => number));
    return [...numbers].filter((number) => !asked.has(number)).map((number) => ({ number }));
  }

  private routesBehindSlaves(): Route[] {
    const isBridge = (number: number, answer: Answer): boolean =>
      (answer.kind === "identified" && BRIDGES.includes(answer.status.module)) ||
      (answer.kind !== "no-slave" && this.port.stations.some(({ options }) => options.via === number));
    const offLine = this.answers.filter(({ answer }) => answer.kind === "no-slave");
    return this.answers
      .filter(({ number, answer }) => isBridge(number, answer))
      .flatMap((bridge) => offLine.map(({ number }) => ({ number, via: bridge.number })));
  }

  /**
   * Asks each number, using at most half of the window, so that silent numbers cannot hold up other work. A number
   * whose reply is overdue has left the window, so the next is asked while it waits out its timeout.
   */
  private async ask(routes: Route[]): Promise<void> {
    const failures: unknown[] = [];
    const unanswered = new Set<Promise<unknown>>();
    const work = async (): Promise<void> => {
      for (let route = routes.shift(); route && failures.length === 0; route = routes.shift()) {
        await new Promise<void>((moveOn) => {
          const asking: Promise<unknown> = this.askOne(route, moveOn)
            .catch((error) => failures.push(error))
            .finally(() => {
              unanswered.delete(asking);
              moveOn();
            });
          unanswered.add(asking);
        });
        while (unanswered.size >= MOST_UNANSWERED) await Promise.race(unanswered);
      }
    };
    const length = Math.min(Math.floor(this.port.status().window.size / 2) || 1, MOST_AT_ONCE);
    await Promise.all(Array.from({ length }, work));
    await Promise.all(unanswered);
    if (failures.length > 0) throw failures[0];
  }

  private async askOne(route: Route, onOverdue: () => void): Promise<void> {
    const { signal, onProgress } = this.options;
    if (signal?.aborted) throw cancelled();
    const { port } = this;
    const replyTimeoutMs = port instanceof Port ? undefined : ETHERNET_WAIT_MS;
    const ask = (): Promise<Answer> =>
      askStatus(port.node(route.number, route.via ?? route.number), { signal, onOverdue, replyTimeoutMs });
    const answer = await ask().catch(async (error: unknown) => {
      // A half-duplex line whose configured slaves are all silent is reopened, and may have others all the same.
      const isCut = error instanceof HighwayError && error.code === "port-down";
      if (!(port instanceof Port) || port.duplex !== "half" || !isCut) throw error;
      await this.awaitReopening(port);
      return ask();
    });
    this.answers.push({ ...route, answer });
    onProgress?.({ done: this.answers.length, total: this.total, found: this.found() });
  }

  private async awaitReopening({ transport }: Port): Promise<void> {
    for (let waitedMs = 0; waitedMs < REOPENING_MS; waitedMs += LOOK_EVERY_MS) {
      const { state } = transport;
      if (state.status !== "down" || state.code !== "silence") return;
      if (this.options.signal?.aborted) throw cancelled();
      await pause(LOOK_EVERY_MS);
    }
  }

  /** A half-duplex line has no KF2 to say that a station is absent. So if no slave answers, the line is at fault. */
  private requireAnySlave(): void {
    if (!(this.port instanceof Port) || !this.countersAtStart) return;
    if (this.answers.length === 0 || this.answers.some(({ answer }) => answer.kind !== "no-slave")) return;
    const { detail } = diagnoseLine(
      this.countersAtStart,
      this.port.status().counters,
      this.port.duplex === "half" ? "master" : "full",
    );
    const asked = this.answers.map(({ number }) => formatStationNumber(number)).sort();
    const which = this.answers.length < this.total ? `No configured slave (${asked.join(", ")})` : "No slave";
    const fix = this.hasRange ? "" : " To search all the same, give the scan a range of numbers.";
    throw new HighwayError("link-failed", `${which} answered. ${detail}${fix}`);
  }

  private found(): FoundStation[] {
    return this.answers
      .filter(({ number }) => !this.hasRange || this.range.includes(number))
      .flatMap(({ answer, ...route }) => this.describe(route, answer) ?? [])
      .sort((a, b) => a.number - b.number);
  }

  private describe(route: Route, answer: Answer): FoundStation | undefined {
    if (answer.kind === "absent" || answer.kind === "no-slave") return undefined;
    const name = this.port.station(route.number)?.name;
    const local = route.via === undefined && route.number === this.port.number;
    const known = { ...route, ...(name && { name }), local };
    if (answer.kind === "refused") return { ...known, model: "unknown", detail: answer.error.message };
    const { status } = answer;
    return { ...known, model: status.model, ...(status.family && { family: status.family }), status };
  }
}
