import { hasTransfer, type Station } from "@kf2/highway";
import { DEFAULT_HEARTBEAT_MS } from "../../config/index.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { SerialErrors } from "./link-errors.js";
import { StationHealth } from "./station-health.js";
import { type HealthProblem, type HealthView, PROBLEM_KINDS } from "./view.js";

const HEARTBEATS_PER_CHECKUP = 3;
/** About what a checkup brings over the line, and the part of a busy line that checkups may take. */
const CHECKUP_BYTES = 110;
const BUSY_SHARE = 0.01;
const BUSY_USE = 0.5;
const SAMPLE_MS = 2000;
/** Without a heartbeat nothing renews a status that a client asked for, so it counts only for this long. */
const UNRENEWED_MS = 60_000;

/** The health of a port's stations. The port emits `health` when anything in it but the timestamp has changed. */
export class PortHealth {
  private readonly byName = new Map<string, StationHealth>();
  private readonly lastTold = new WeakMap<Station, string>();
  private readonly serialErrors = new SerialErrors();
  private line: { at: number; isBusy: boolean; problem: string | undefined } | undefined;
  private isChecking = false;
  private restUntil = 0;

  constructor(private readonly port: PlantPort) {
    port.on("status", (station, report) => {
      // A transfer keeps account of its own steps.
      if (!hasTransfer(station)) port.leftovers.saw(station, report.status);
      this.of(station).saw(report);
      this.tell(station);
      // The port is in the middle of taking a reply.
      queueMicrotask(() => this.checkNext());
    });
    port.on("station", (station) => {
      if (station.state !== "up") this.of(station).loseContact();
      this.tell(station);
    });
    port.on("link", () => {
      this.serialErrors.reset();
      this.line = undefined;
    });
  }

  /** Undefined if nothing is known. */
  view(station: Station): HealthView | undefined {
    const { timestamp, ...facts } = this.of(station).facts();
    const problems = this.problems(station).map(({ detail }) => detail);
    return timestamp || problems.length > 0 ? { ...facts, problems, timestamp } : undefined;
  }

  /** Worst first. */
  problems(station: Station): HealthProblem[] {
    const found = this.of(station).problems();
    found.transfer = this.port.leftovers.of(station)?.detail;
    if (station.state === "up") found["link-errors"] ??= this.line?.problem;
    return PROBLEM_KINDS.flatMap((kind) => (found[kind] ? [{ kind, detail: found[kind] }] : []));
  }

  setBackupTrouble(station: Station, trouble: string | undefined): void {
    this.of(station).backupTrouble = trouble;
    this.tell(station);
  }

  /** What the newest backup has shown, `ageMs` ago. Without `detail` it ends the news of an earlier change. */
  setProgramChange(station: Station, detail: string | undefined, ageMs?: number): void {
    this.of(station).setProgramChange(detail, ageMs);
    this.tell(station);
  }

  /** To be called about once a second. */
  tick(): void {
    const { highway } = this.port;
    if (highway.state.status === "up" && performance.now() - (this.line?.at ?? -SAMPLE_MS) >= SAMPLE_MS) {
      const { counters, lineUse } = highway.status();
      const isBusy = Math.max(lineUse.send, lineUse.receive) > BUSY_USE;
      this.line = { at: performance.now(), isBusy, problem: this.serialErrors.sample(counters) };
    }
    for (const name of this.byName.keys()) if (!highway.station(name)) this.byName.delete(name);
    for (const station of highway.stations) {
      const health = this.of(station);
      if (this.heartbeatMs === 0 && health.statusAgeMs > UNRENEWED_MS) health.loseContact();
      this.tell(station);
    }
    this.checkNext();
  }

  private get heartbeatMs(): number {
    return this.port.config.heartbeatMs ?? DEFAULT_HEARTBEAT_MS;
  }

  /** A reload may replace a station with one that reaches the same controller, or another. */
  private of(station: Station): StationHealth {
    let health = this.byName.get(station.name);
    if (health?.station === station) return health;
    if (health?.station.number === station.number && health.station.family === station.family) {
      health.station = station;
      health.loseContact();
    } else {
      health = new StationHealth(station);
      this.byName.set(station.name, health);
    }
    return health;
  }

  private tell(station: Station): void {
    const view = this.view(station);
    const told = view ? JSON.stringify({ ...view, timestamp: undefined }) : "";
    if (told === (this.lastTold.get(station) ?? "")) return;
    this.lastTold.set(station, told);
    this.port.emit("health", station);
  }

  /** One station at a time: first one that is new or has a new fault, and then the one that has waited longest. */
  private checkNext(): void {
    const { highway, config } = this.port;
    if (this.isChecking || this.heartbeatMs === 0 || highway.state.status !== "up") return;
    const now = performance.now();
    const intervalMs = HEARTBEATS_PER_CHECKUP * this.heartbeatMs;
    const isResting = this.line?.isBusy && now < this.restUntil;
    const candidates = highway.stations
      .filter((each) => each.state === "up" && !hasTransfer(each))
      .map((each) => this.of(each));
    const waited = ({ checkedAt }: StationHealth): number => now - (checkedAt ?? -intervalMs);
    const next =
      candidates.find(({ checkedAt, hasStatus }) => hasStatus && checkedAt === undefined) ??
      candidates
        .sort((a, b) => waited(b) - waited(a))
        .find((each) => !isResting && waited(each) >= intervalMs);
    if (!next) return;
    this.isChecking = true;
    this.restUntil = now + (CHECKUP_BYTES * highway.transport.byteMs) / BUSY_SHARE;
    next
      .checkUp(this.heartbeatMs, config.network)
      .then(() => {
        if (this.port.has(next.station)) this.tell(next.station);
      })
      .catch((error: unknown) => this.port.emit("error", error))
      .finally(() => {
        this.isChecking = false;
        // Not at once: a checkup that fails without being sent must not spin.
        setImmediate(() => this.checkNext());
      });
  }
}
