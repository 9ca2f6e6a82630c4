import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import * as Type from "typebox";
import { Optional, type Static } from "typebox";
import type { Role } from "../../config/index.js";
import { ErrorView, problemOf, unknown } from "../problem.js";
import { within } from "../within.js";

export const JobView = Type.Object(
  {
    id: Type.String(),
    type: Type.Enum(["scan", "upload", "download"]),
    port: Type.String(),
    station: Optional(Type.String()),
    scheduled: Optional(
      Type.Boolean({ description: "True for an upload that the station's schedule started." }),
    ),
    state: Type.Enum(["running", "succeeded", "failed", "cancelled"]),
    progress: Type.Object(
      { phase: Type.String(), done: Type.Number(), total: Type.Number() },
      { description: "Bytes of a transfer's phase, or station numbers of a scan." },
    ),
    startedAt: Type.String(),
    finishedAt: Optional(Type.String()),
    result: Optional(Type.Unsafe<object>({ type: "object", additionalProperties: true })),
    imageUrl: Optional(
      Type.String({
        description: "Where to fetch the image of an upload.",
      }),
    ),
    error: Optional(ErrorView),
    stationState: Optional(
      Type.String({ description: "After a transfer that failed: the state it left the station in." }),
    ),
  },
  { title: "Job", description: "A job's state and progress, and in the end its result or error." },
);
export type JobView = Static<typeof JobView>;

/** An upload's image. */
export interface JobFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface JobControl {
  readonly signal: AbortSignal;
  progress(progress: JobView["progress"]): void;
  /** Takes the file itself, or the URL at which it is kept. */
  attach(file: JobFile | string): void;
}

export interface Job {
  readonly view: JobView;
  /** The role that is needed to cancel the job or fetch its file. */
  readonly role: Role;
  file?: JobFile;
  readonly ended: Promise<JobView>;
  /** Resolves once the job has ended, or after a bounded wait. */
  cancel(): Promise<void>;
}

/** This many are kept of each type, so that scans cannot push out an upload whose image is not saved yet. */
const FINISHED_JOBS_KEPT = 100;
const PROGRESS_SPACING_MS = 200;
/** A cancelled transfer still has to release its station. */
const CANCEL_WAIT_MS = 30_000;

/** Work that outlasts its request. A port has one scan and a station one transfer, which bounds how many run. */
export class Jobs extends EventEmitter<{ change: [job: JobView]; error: [error: unknown] }> {
  private readonly jobs = new Map<string, Job>();
  private readonly finished: Record<JobView["type"], string[]> = { scan: [], upload: [], download: [] };
  private isClosed = false;

  constructor() {
    super();
    // Each client of the event stream adds a listener.
    this.setMaxListeners(0);
  }

  /** Newest first. */
  list(): JobView[] {
    return [...this.jobs.values()].map(({ view }) => view).reverse();
  }

  get(id: string): Job {
    const job = this.jobs.get(id);
    if (job) return job;
    throw unknown("job", id);
  }

  start(
    about: Pick<JobView, "type" | "port" | "station" | "scheduled">,
    role: Role,
    work: (control: JobControl) => Promise<object>,
  ): JobView {
    const id = randomUUID();
    const progress = { phase: "starting", done: 0, total: 0 };
    const view: JobView = { id, ...about, state: "running", progress, startedAt: new Date().toISOString() };
    const controller = new AbortController();
    // A download that began now could only erase its station and be cut off.
    if (this.isClosed) controller.abort();
    let end = (_view: JobView): void => undefined;
    const ended = new Promise<JobView>((resolve) => {
      end = resolve;
    });
    const job: Job = {
      view,
      role,
      ended,
      async cancel() {
        controller.abort();
        await within(CANCEL_WAIT_MS, ended);
      },
    };
    this.jobs.set(id, job);
    this.emit("change", view);
    void this.run(job, controller.signal, work).finally(() => end(view));
    return view;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.jobs.values()].map((job) => job.cancel()));
  }

  private async run(
    job: Job,
    signal: AbortSignal,
    work: (control: JobControl) => Promise<object>,
  ): Promise<void> {
    const { view } = job;
    let toldAt = 0;
    const progress = (next: JobView["progress"]): void => {
      const isNews = next.phase !== view.progress.phase || performance.now() - toldAt >= PROGRESS_SPACING_MS;
      view.progress = next;
      if (!isNews) return;
      toldAt = performance.now();
      this.emit("change", view);
    };
    const attach = (file: JobFile | string): void => {
      if (typeof file !== "string") job.file = file;
      view.imageUrl = typeof file === "string" ? file : `/v1/jobs/${view.id}/image`;
    };
    try {
      view.result = await work({ signal, progress, attach });
      view.state = "succeeded";
    } catch (error) {
      Object.assign(view, { state: signal.aborted ? "cancelled" : "failed" }, this.failureOf(error));
    }
    view.finishedAt = new Date().toISOString();
    const finished = this.finished[view.type];
    if (finished.push(view.id) > FINISHED_JOBS_KEPT) this.jobs.delete(finished.shift() ?? "");
    this.emit("change", view);
  }

  private failureOf(error: unknown): object {
    try {
      const { view, facts } = problemOf(error);
      return { error: view, ...facts.members };
    } catch {
      this.emit("error", error);
      return {
        error: { code: "internal-error", detail: "The job failed unexpectedly. See the gateway's log." },
      };
    }
  }
}
