import type { Client, Job } from "@kf2/client";
import { tell } from "../terminal/output.js";
import { showProgress } from "../terminal/progress.js";

/** Shows a job's progress, and returns it once it has ended. `stop` cancels it. It throws if the gateway stops answering. */
export async function followJob(api: Client, started: Job, stop: AbortSignal): Promise<Job> {
  const progress = showProgress();
  const subject = [started.port, started.station].filter(Boolean).join("/");
  const sayCancelling = (): void => {
    progress.stop();
    tell(`Cancelling the ${started.type}...`);
  };
  const onProgress = ({ progress: { phase, done, total } }: Job): void => {
    if (!stop.aborted && phase !== "starting") progress.update(`${subject}: ${phase}`, done, total);
  };
  stop.addEventListener("abort", sayCancelling);
  try {
    return await api.jobs.follow(started, { cancel: stop, onProgress });
  } finally {
    stop.removeEventListener("abort", sayCancelling);
    progress.stop();
  }
}
