import { NoAnswerError, ProblemError } from "./errors.js";
import { type CallOptions, type Http, type NamedFile, path } from "./http.js";
import type { Job } from "./types/index.js";

export interface FollowOptions {
  /** Aborting it cancels the job. The job is still followed to its end. */
  readonly cancel?: AbortSignal;
  onProgress?(job: Job): void;
}

const POLL_MS = 200;
/** A job goes on without its client, so `follow` waits this long for a gateway that does not answer. */
const MAX_OUTAGE_MS = 10_000;
/** The gateway waits up to 30 s for a canceled job to end. */
const CANCEL_TIMEOUT_MS = 45_000;

/** Scans, backups and restores, once they have started. */
export class Jobs {
  constructor(private readonly http: Http) {}

  /** Lists the jobs, newest first. */
  async list(options?: CallOptions): Promise<Job[]> {
    return (await this.http.get<{ jobs: Job[] }>("/v1/jobs", {}, options)).jobs;
  }

  get(id: string, options?: CallOptions): Promise<Job> {
    return this.http.get(path`/v1/jobs/${id}`, {}, options);
  }

  cancel(id: string, options?: CallOptions): Promise<Job> {
    return this.http.json({ method: "DELETE", path: path`/v1/jobs/${id}` }, options);
  }

  /** The image file of an upload. */
  image(id: string, options?: CallOptions): Promise<NamedFile> {
    return this.http.file(path`/v1/jobs/${id}/image`, {}, options);
  }

  /** Resolves to the job once it has ended, however it ended. Throws if its end cannot be learned. */
  async follow(started: Job, { cancel, onProgress }: FollowOptions = {}): Promise<Job> {
    let job = started;
    let lastAnswerAt = performance.now();
    while (job.state === "running") {
      onProgress?.(job);
      await pause(POLL_MS, cancel);
      try {
        job = await (cancel?.aborted
          ? this.cancel(job.id, { timeoutMs: CANCEL_TIMEOUT_MS })
          : this.get(job.id, { timeoutMs: MAX_OUTAGE_MS }));
        lastAnswerAt = performance.now();
      } catch (error) {
        // A rate limit shows that the gateway is there.
        if (error instanceof ProblemError && error.problem.status === 429) lastAnswerAt = performance.now();
        else if (!(error instanceof NoAnswerError) || performance.now() - lastAnswerAt > MAX_OUTAGE_MS)
          throw error;
      }
    }
    return job;
  }
}

/** Ends early at the moment that `wake` aborts, so a cancel is sent at once and repeated at the usual pace. */
function pause(ms: number, wake: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, ms);
    wake?.addEventListener("abort", end);
    function end(): void {
      clearTimeout(timer);
      wake?.removeEventListener("abort", end);
      resolve();
    }
  });
}
