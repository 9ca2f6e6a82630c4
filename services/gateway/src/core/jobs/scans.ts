import { formatStationNumber, parseStationNumber } from "@kf2/addressing";
import type { FoundStation } from "@kf2/highway";
import type { PlantPort } from "../plant/plant-port.js";
import { Problem } from "../problem.js";
import type { Jobs, JobView } from "./jobs.js";

/** Octal station numbers, both included. */
export interface ScanRange {
  readonly from?: string | number;
  readonly to?: string | number;
}

export function startScan(jobs: Jobs, port: PlantPort, range: ScanRange): JobView {
  const [from, to] = [range.from, range.to].map((typed) =>
    typed === undefined ? undefined : parseStationNumber(typed),
  );
  if (from !== undefined && to !== undefined && from > to) {
    throw new Problem("bad-request", "`from` is above `to`. Both are octal station numbers.");
  }
  const running = jobs
    .list()
    .find((job) => job.type === "scan" && job.port === port.name && job.state === "running");
  if (running) {
    const detail = `Port ${port.name} is already being scanned. Follow or cancel /v1/jobs/${running.id}.`;
    throw new Problem("scan-in-progress", detail, { members: { job: running.id } });
  }
  return jobs.start({ type: "scan", port: port.name }, "read", async ({ signal, progress }) => {
    const found = await port.scan({
      from,
      to,
      signal,
      onProgress: ({ done, total }) => progress({ phase: "scanning", done, total }),
    });
    return { stations: found.map(viewOf) };
  });
}

function viewOf({ number, via, status, ...found }: FoundStation): object {
  return {
    number: formatStationNumber(number),
    ...(via !== undefined && { via: formatStationNumber(via) }),
    ...found,
    module: status?.module,
    mode: status?.mode,
    faults: status?.faults,
  };
}
