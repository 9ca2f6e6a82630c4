import type { Outgoing } from "@kf2/df1-link";
import { encodeMessage, type Message, replyTo } from "@kf2/pccc-commands";

/**
 * Executes a command that a PLC sent to this station, and gives the reply. Calls come in order of arrival, without
 * waiting for earlier promises, and the replies go out in the same order. A throw or a rejection is answered with
 * STS 40, a fault of the host.
 */
export type CommandHandler = (command: Message) => Message | Promise<Message>;

export interface InboundOptions {
  /** The number of a half-duplex master. */
  readonly station: number;
  readonly handler: CommandHandler | undefined;
  /** A reply has become ready. */
  wake(): void;
  error(error: unknown): void;
}

const STS_NOT_DELIVERED = 0x02;
const STS_ILLEGAL_COMMAND = 0x10;
const STS_HOST_FAULT = 0x40;
const MAX_OPEN_COMMANDS = 16;
/** By then the PLC has given up, and could take the reply for that of a later command with the same TNS. */
const LONGEST_EXECUTION_MS = 30_000;

/** A command's place in the order of replies. */
interface Place {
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
  private readonly places = new Set<Place>();
  /** Commands that the handler still works on. They count against the limit even when their reply is not wanted. */
  private readonly executing = new Set<Place>();

  constructor(private readonly options: InboundOptions) {}

  /** False if there is no room for a reply; the command is then not executed, and the link refuses it. */
  accept(command: Message, slave: number | undefined): boolean {
    if (Math.max(this.places.size, this.executing.size) >= MAX_OPEN_COMMANDS) return false;
    const place: Place = {};
    this.places.add(place);
    const fill = (reply: Message): void => {
      place.reply = { message: encodeMessage(reply), slave };
    };
    const fault = (error: unknown): void => {
      fill(replyTo(command, STS_HOST_FAULT));
      this.options.error(error);
    };
    try {
      const reply = this.execute(command, slave);
      if (reply instanceof Promise) this.waitFor(place, reply.then(fill).catch(fault));
      else fill(reply);
    } catch (error) {
      fault(error);
    }
    return true;
  }

  next(): Outgoing | undefined {
    const [first] = this.places;
    if (first?.reply) this.places.delete(first);
    return first?.reply;
  }

  /** Drops every reply, also those that are not ready yet. */
  clear(): void {
    for (const { timer } of this.places) clearTimeout(timer);
    this.places.clear();
  }

  private execute(command: Message, slave: number | undefined): Message | Promise<Message> {
    const { station, handler } = this.options;
    // A master also gets what the link could not relay. What came through a KF2 bears that KF2's number.
    const isOurs = slave === undefined || command.dst === station || command.dst === slave;
    if (!isOurs) return replyTo(command, STS_NOT_DELIVERED);
    return handler ? handler(command) : replyTo(command, STS_ILLEGAL_COMMAND);
  }

  private waitFor(place: Place, execution: Promise<void>): void {
    this.executing.add(place);
    // The command may still take effect, so silence is the only true answer.
    place.timer = setTimeout(() => {
      this.places.delete(place);
      this.options.wake();
    }, LONGEST_EXECUTION_MS);
    void execution.finally(() => {
      clearTimeout(place.timer);
      this.executing.delete(place);
      this.options.wake();
    });
  }
}
