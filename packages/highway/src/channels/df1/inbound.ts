import type { Outgoing } from "@kf2/df1-link";
import { encodeMessage, type Message, replyTo } from "@kf2/pccc-commands";

/**
 * Executes a command that a PLC sent to this station, and gives the reply. Calls come in order of arrival, without
 * waiting for earlier promises, and the replies go out in the same order. A throw or a rejection is answered with
 * STS 40, a fault of the host.
 */
export type CommandHandler = (command: Message) => Message | Promise<Message>;

export interface InboundOptions {
  /** Our own station number as a half-duplex master. */
  readonly station: number;
  readonly handler: CommandHandler | undefined;
  /** Called when a reply has become ready. */
  wake(): void;
  error(error: unknown): void;
}

const STS_NOT_DELIVERED = 0x02;
const STS_ILLEGAL_COMMAND = 0x10;
const STS_HOST_FAULT = 0x40;
const MAX_OPEN_COMMANDS = 16;
/** No reply is sent after this long. The PLC has given up, and could match it to a later command with the same TNS. */
const LONGEST_EXECUTION_MS = 30_000;

/** A command's place in the order of replies. */
interface ReplySlot {
  reply?: Outgoing;
  timer?: NodeJS.Timeout;
}

/**
 * Commands from PLCs, and their replies until the link takes them.
 *
 * The link acknowledges a command before it has been executed. That ACK only frees the module's buffer: the PLC's
 * message is done when the reply comes. So a crash or a lost line in between makes the message time out, and the
 * PLC is never told of a success that was not stored.
 */
export class Inbound {
  private readonly slots = new Set<ReplySlot>();
  /** Commands that the handler still works on. They count against the limit even when their reply is not wanted. */
  private readonly executing = new Set<ReplySlot>();

  constructor(private readonly options: InboundOptions) {}

  /** Returns false if there is no room for a reply. The command is then not executed, and the link refuses it. */
  accept(command: Message, slave: number | undefined): boolean {
    if (Math.max(this.slots.size, this.executing.size) >= MAX_OPEN_COMMANDS) return false;
    const slot: ReplySlot = {};
    this.slots.add(slot);
    const fill = (reply: Message): void => {
      slot.reply = { message: encodeMessage(reply), slave };
    };
    const fault = (error: unknown): void => {
      fill(replyTo(command, STS_HOST_FAULT));
      this.options.error(error);
    };
    try {
      const reply = this.execute(command, slave);
      if (reply instanceof Promise) this.waitFor(slot, reply.then(fill).catch(fault));
      else fill(reply);
    } catch (error) {
      fault(error);
    }
    return true;
  }

  next(): Outgoing | undefined {
    const [first] = this.slots;
    if (first?.reply) this.slots.delete(first);
    return first?.reply;
  }

  /** Drops every reply, also those that are not ready yet. */
  clear(): void {
    for (const { timer } of this.slots) clearTimeout(timer);
    this.slots.clear();
  }

  private execute(command: Message, slave: number | undefined): Message | Promise<Message> {
    const { station, handler } = this.options;
    // A master also gets commands for others that the link could not relay. A command that came through a KF2 is
    // addressed to that KF2's number.
    const isOurs = slave === undefined || command.dst === station || command.dst === slave;
    if (!isOurs) return replyTo(command, STS_NOT_DELIVERED);
    return handler ? handler(command) : replyTo(command, STS_ILLEGAL_COMMAND);
  }

  private waitFor(slot: ReplySlot, execution: Promise<void>): void {
    this.executing.add(slot);
    // The command may still take effect after the timeout, so no reply is sent: an error reply could be false.
    slot.timer = setTimeout(() => {
      this.slots.delete(slot);
      this.options.wake();
    }, LONGEST_EXECUTION_MS);
    void execution.finally(() => {
      clearTimeout(slot.timer);
      this.executing.delete(slot);
      this.options.wake();
    });
  }
}
