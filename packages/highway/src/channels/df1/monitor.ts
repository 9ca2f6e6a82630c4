import type { LinkDriver, LinkTrace, Outgoing } from "@kf2/df1-link";
import { decodeMessage } from "@kf2/pccc-commands";
import { isReply } from "../../channel/failures.js";
import { describePacket, type FamilyOf, type Frame, type FrameListener } from "../../channel/frame.js";
import type { Exchange } from "./exchange.js";

/** Decodes the line's traffic, but only while someone listens. */
export class LineMonitor {
  private readonly listeners = new Set<FrameListener>();

  constructor(
    private readonly driver: LinkDriver<Outgoing>,
    private readonly exchange: Exchange,
    private readonly familyOf: FamilyOf,
  ) {}

  listen(listener: FrameListener): () => void {
    this.listeners.add(listener);
    this.driver.monitor = (trace) => {
      const frame = this.decode(trace);
      for (const each of this.listeners) each(frame);
    };
    return () => {
      this.listeners.delete(listener);
      if (this.listeners.size === 0) this.driver.monitor = undefined;
    };
  }

  private decode({ direction, symbol, bytes, slave, message: packet }: LinkTrace): Frame {
    const frame = { direction, symbol, bytes, slave };
    if (symbol !== "packet" || !packet) return frame;
    const message = decodeMessage(packet);
    const station = direction === "tx" ? message.dst : message.src;
    // A reply does not say what it answers.
    const pending = this.exchange.numbered(message.tns);
    const isOurs = isReply(message)
      ? direction === "rx" && pending?.isAnsweredBy(message)
      : direction === "tx";
    const ours =
      pending && isOurs
        ? { transaction: pending.transaction, command: decodeMessage(pending.message) }
        : undefined;
    return { ...frame, ...describePacket(message, station, this.familyOf(station), ours) };
  }
}
