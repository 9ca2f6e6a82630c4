import type { LinkCounters } from "@kf2/df1-link";
import type { LineUse } from "../../channel/channel.js";

interface Sample {
  readonly at: number;
  readonly sent: number;
  readonly received: number;
}

const SAMPLES_KEPT = 5;

/** Measures how full the line has been since the oldest of a few samples. */
export class LineMeter {
  private readonly samples: Sample[] = [];

  constructor(
    private readonly counters: LinkCounters,
    private readonly byteMs: number,
  ) {}

  sample(): void {
    if (this.samples.push(this.now()) > SAMPLES_KEPT) this.samples.shift();
  }

  use(): LineUse {
    const now = this.now();
    const [then = now] = this.samples;
    const share = (bytes: number): number =>
      Math.min(1, (bytes * this.byteMs) / Math.max(1, now.at - then.at));
    return { send: share(now.sent - then.sent), receive: share(now.received - then.received) };
  }

  private now(): Sample {
    return { at: performance.now(), sent: this.counters.bytesSent, received: this.counters.bytesReceived };
  }
}
