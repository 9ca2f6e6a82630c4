import { SingleBar } from "cli-progress";
import { printable, tell } from "./output.js";

export interface ProgressDisplay {
  update(activity: string, done: number, total: number): void;
  /** Clears the bar, so that other text can be written. The next update brings it back. */
  stop(): void;
}

function progressBar(): ProgressDisplay {
  const bar = new SingleBar({
    stream: process.stderr,
    format: "[{bar}] {percentage}% {activity}",
    barsize: 20,
    clearOnComplete: true,
    emptyOnZero: true,
    // Leaves the terminal's settings alone, so that a killed process has nothing to put back.
    linewrap: true,
  });
  return {
    update(activity, done, total): void {
      const payload = { activity: printable(activity) };
      // The library takes a total of 0 as complete.
      const size = Math.max(total, 1);
      if (!bar.isActive) bar.start(size, done, payload);
      bar.setTotal(size);
      bar.update(done, payload);
    },
    stop: () => bar.stop(),
  };
}

function progressLines(): ProgressDisplay {
  let last = "";
  return {
    update(activity): void {
      if (activity !== last) tell(activity);
      last = activity;
    },
    stop: () => undefined,
  };
}

/** Shows progress on stderr. A terminal gets a bar, and a log gets one line for each new activity. */
export function showProgress(): ProgressDisplay {
  return process.stderr.isTTY ? progressBar() : progressLines();
}
