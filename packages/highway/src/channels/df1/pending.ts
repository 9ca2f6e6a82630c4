import type { Outgoing } from "@kf2/df1-link";
import { commandCode, encodeMessage, type Message, PRIORITY_BIT } from "@kf2/pccc-commands";
import { isHandedBack } from "../../channel/failures.js";
import type { Peer } from "../../channel/peer.js";
import type { Transaction } from "../../channel/transaction.js";
import type { ReplyClock } from "./reply-clock.js";

/** What a packet adds to its data: the header, the framing and a BCC. */
export const PACKET_OVERHEAD_BYTES = 11;

/** A command that has gone to the link and awaits its reply. */
export class Pending implements Outgoing {
  readonly message: Uint8Array;
  readonly peer: Peer;
  readonly slave: number;
  readonly sentAt = performance.now();
  settled = false;
  /** Measures the wait for the reply, from the link's ACK on. */
  clock: ReplyClock | undefined;
  /** True once the reply is later than the station's replies usually are. */
  isOverdue = false;
  /** True once a command that was sent later has had its reply. */
  hasLaterReply = false;
  /** True if the latest reply to a later command came from another station. */
  hasLaterReplyFromOther = false;
  /** True if the command was NAKed and held back, so that the link's next transmission is not its first. */
  wasHeld = false;
  /** True for a read that has not been postponed before. */
  mayBePostponed = false;

  constructor(
    readonly transaction: Transaction,
    readonly tns: number,
    ownNumber: number,
  ) {
    const { peer, call, highPriority } = transaction;
    const cmd = call.command.cmd | (highPriority ? PRIORITY_BIT : 0);
    // A KF2 puts its own number in SRC (KF2 manual 5-4). A controller that is on the line itself sees ours,
    // and picks its PLC-2 compatibility file by it (DF1 manual 6-4).
    const src = peer.slave === peer.number ? ownNumber : 0;
    this.message = encodeMessage({ dst: peer.number, src, cmd, sts: 0, tns, body: call.body });
    this.peer = peer;
    this.slave = peer.slave;
  }

  get replyWireBytes(): number {
    return PACKET_OVERHEAD_BYTES + (this.transaction.call.replyBytes ?? 0);
  }

  get withdrawn(): boolean {
    return this.settled || this.transaction.abandoned?.() !== undefined;
  }

  isAnsweredBy(reply: Message): boolean {
    const isSameCommand = commandCode(reply.cmd) === commandCode(this.transaction.call.command.cmd);
    // The manuals do not say which SRC a command has when it is handed back.
    return isSameCommand && (isHandedBack(reply) || reply.src === this.peer.number);
  }
}
