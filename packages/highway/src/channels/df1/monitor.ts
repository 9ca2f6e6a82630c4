import type { Family } from "@kf2/addressing";
import type { LinkDriver, LinkTrace, Outgoing } from "@kf2/df1-link";
import { decodeMessage, describeMessage, extStsOf, findCommand } from "@kf2/pccc-commands";
import { isReply } from "../../channel/failures.js";
import type { Frame, FrameListener } from "../../channel/frame.js";
import type { Exchange } from "./exchange.js";

/** Gives the family of a configured station, which decides how its commands are decoded. */
export type FamilyOf = (station: number) => Family | undefined;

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
    const family = this.familyOf(station);
    const isCommand = !isReply(message);
    // A reply does not say what it answers.
    const pending = this.exchange.numbered(message.tns);
    const asked = !isCommand && direction === "rx" && pending?.isAnsweredBy(message) ? pending : undefined;
    const command = isCommand ? findCommand(message, family) : asked?.transaction.call.command;
    const { tns, sts } = message;
    const { fileType } = (direction === "tx" && pending?.transaction.call) || {};
    const summary = describeMessage(message, {
      family,
      fileType,
      command: asked && decodeMessage(asked.message),
    });
    const { origin } = (direction === "tx" && isCommand ? pending : asked)?.transaction ?? {};
    return {
      ...frame,
      ...(origin && { origin }),
      station,
      isReply: !isCommand,
      command: command?.name,
      tns,
      sts,
      extSts: extStsOf(message),
      summary: origin ? `${summary} (for ${origin})` : summary,
    };
  }
}
