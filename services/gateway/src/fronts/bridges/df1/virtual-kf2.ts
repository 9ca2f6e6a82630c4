import { LinkDriver, type Outgoing } from "@kf2/df1-link";
import { decodeMessage, encodeMessage, type Message, REPLY_BIT } from "@kf2/pccc-commands";
import type { Bridge } from "../bridge.js";
import { type BridgeClient, MAX_OUTSTANDING } from "../client.js";

/** So many packets in a row with a bad check mean another setting, and not noise. */
const BAD_CHECKS_TO_WARN = 3;

interface Reply extends Outgoing {
  confirm(): void;
}

export interface VirtualKf2Options {
  readonly bridge: Bridge;
  readonly client: BridgeClient;
  /** Names the client's computer, and is the same for all connections from it. */
  readonly host: string;
  readonly check: "bcc" | "crc";
  readonly byteMs: number;
  send(bytes: Uint8Array): void;
}

/** The KF2's end of a full-duplex link, for one client. It ends when the client leaves. */
export class VirtualKf2 {
  private readonly link: LinkDriver<Reply>;
  private readonly replies: Reply[] = [];
  /** Commands whose replies have not been handed to the link. */
  private open = 0;

  constructor(private readonly options: VirtualKf2Options) {
    const { bridge, client, check, byteMs, send } = options;
    this.link = new LinkDriver<Reply>(
      { role: "full", check, byteMs },
      {
        received: (bytes) => this.take(decodeMessage(bytes), bytes),
        next: () => this.next(),
        acknowledged: (reply) => reply.confirm(),
        failed: () => undefined,
        error: (error) => bridge.log.error({ err: error }, "Unexpected error on a bridge's link."),
      },
      (bytes) => send(bytes),
    );
    this.link.open();
    client.signal.addEventListener("abort", () => this.link.close());
  }

  receive(bytes: Uint8Array): void {
    const { bridge, host, check } = this.options;
    this.link.receive(bytes);
    const { badChecks, messagesDelivered } = this.link.counters;
    if (messagesDelivered > 0 || badChecks < BAD_CHECKS_TO_WARN) return;
    bridge.warnOnce(
      `No packet from ${host} has passed the ${check.toUpperCase()} check. Set the client and the bridge to the same check.`,
    );
  }

  /** As a KF2 with no free buffer does, this refuses a packet for which it has no room. */
  private take(command: Message, bytes: Uint8Array): boolean {
    if (command.cmd & REPLY_BIT) return true;
    if (this.open >= MAX_OUTSTANDING) return false;
    this.open++;
    const { bridge, client, host } = this.options;
    const identity = `${bridge.port.name} ${bridge.config.name} ${host} ${bytes}`;
    void client.relay(command, { identity }).then(({ reply, confirm }) => {
      this.replies.push({ message: encodeMessage(reply), confirm });
      this.link.wake();
    });
    return true;
  }

  private next(): Reply | undefined {
    const reply = this.replies.shift();
    if (reply) this.open--;
    return reply;
  }
}
