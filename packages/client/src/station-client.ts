import { type Change, type ChangeOptions, change } from "./change.js";
import { type CallOptions, type Http, type NamedFile, path, type Route } from "./http.js";
import type {
  BackupList,
  Comparison,
  CounterBlock,
  FileList,
  Job,
  ModeReport,
  Station,
  Status,
} from "./types/index.js";

/** The routes of one station. */
export class StationClient {
  /** Such as /v1/ports/line1/stations/press. */
  readonly path: string;

  constructor(
    private readonly http: Http,
    port: string,
    station: string,
  ) {
    this.path = path`/v1/ports/${port}/stations/${station}`;
  }

  /** What the gateway knows of it. This sends nothing on the line. */
  describe(options?: CallOptions): Promise<Station> {
    return this.http.get(this.path, {}, options);
  }

  status(options?: CallOptions): Promise<Status> {
    return this.http.get(`${this.path}/status`, {}, options);
  }

  /** The data files. Without a directory, the gateway's search for them can take minutes. */
  files(options?: CallOptions): Promise<FileList> {
    return this.http.get(`${this.path}/files`, {}, options);
  }

  counters(options?: CallOptions): Promise<CounterBlock> {
    return this.http.get(`${this.path}/counters`, {}, options);
  }

  resetCounters(options?: ChangeOptions): Promise<Change<object>> {
    return change(this.http, { method: "DELETE", path: `${this.path}/counters` }, options);
  }

  /** `mode` is run, program or test. */
  setMode(mode: string, options?: ChangeOptions): Promise<Change<ModeReport>> {
    return change(this.http, { method: "PUT", path: `${this.path}/mode`, body: { mode } }, options);
  }

  /** Sends a named command. One that only reads has the outcome `written` too, with its reply as `answer`. */
  command<Reply extends object = Record<string, unknown>>(
    name: string,
    fields: object = {},
    { priority, ...options }: ChangeOptions & { priority?: "normal" | "high" } = {},
  ): Promise<Change<Reply>> {
    const route = `${this.path}${path`/commands/${name}`}`;
    const request: Route = { method: "POST", path: route, query: { priority }, body: fields };
    return change(this.http, request, options, () => true);
  }

  /** Starts a backup. The outcome `written` means that the job has started. */
  upload(request: { confirm?: string } = {}, options?: ChangeOptions): Promise<Change<Job>> {
    return this.startJob("/uploads", request, options);
  }

  /** Starts a restore. `image` is the image file, as its text or parsed. */
  download(
    request: { image: string | object; confirm: string; restart?: boolean },
    options?: ChangeOptions,
  ): Promise<Change<Job>> {
    return this.startJob("/downloads", request, options);
  }

  /** The kept backups, newest first, and the schedule. */
  backups(options?: CallOptions): Promise<BackupList> {
    return this.http.get(`${this.path}/backups`, {}, options);
  }

  /** The image file of a kept backup. */
  backupImage(id: string, options?: CallOptions): Promise<NamedFile> {
    return this.http.file(this.path + path`/backups/${id}`, {}, options);
  }

  /** Where a backup differs from `against`, or else from the one before it. */
  compareBackups(
    id: string,
    { against, ...options }: CallOptions & { against?: string } = {},
  ): Promise<Comparison> {
    return this.http.get(this.path + path`/backups/${id}/diff`, { against }, options);
  }

  /** Starts a restore from a kept backup. `restart` says whether a machine that was running may run again. */
  restoreBackup(
    id: string,
    request: { confirm: string; restart: boolean },
    options?: ChangeOptions,
  ): Promise<Change<Job>> {
    return this.startJob(path`/backups/${id}/restore`, request, options);
  }

  /** Forgets that a transfer left the station stopped or half-written. It sends nothing, and starts nothing. */
  clearTransferState(query: { confirm: string }, options?: ChangeOptions): Promise<Change<object>> {
    return change(this.http, { method: "DELETE", path: `${this.path}/transfer-state`, query }, options);
  }

  private startJob(route: string, body: object, options?: ChangeOptions): Promise<Change<Job>> {
    return change<Job>(this.http, { method: "POST", path: this.path + route, body }, options, (job) =>
      Boolean(job.id),
    );
  }
}
