import type { Message } from "@kf2/pccc-commands";
import type { Journal, LastMessage, NewEntry } from "../journal/index.js";
import { uptimeMs } from "../storage/running-clock.js";

/** A KF2 gives up on a packet after about 35 s: 10 ENQs, 3.2 s apart (DF1 manual 7-25, 7-27). */
const RETRANSMIT_WINDOW_MS = 60_000;

/**
 * Recognizes a repeated PLC message that the link would miss. The link remembers only the last packet, which an
 * echo displaces, and forgets it when a reload reopens the line. A gateway that dies between recording a message
 * and acknowledging it leaves its successor to be sent that message again, which only the journal can show.
 */
export class RepeatedMessages {
  /** The last message of each source before this process started, until that source sends another. */
  private readonly last = new Map<unknown, LastMessage>();
  /** The last message of each source in this process. */
  private readonly latest = new Map<number, { identity: string; at: number; reply: Promise<Message> }>();
  private readonly startedAt = uptimeMs();

  constructor(journal: Journal, port: string) {
    for (const message of journal.inherited.lastMessages)
      if (message.entry.port === port) this.last.set(message.entry.source, message);
  }

  /** Carries out a message that writes, unless it repeats its source's last. Then it gets the same reply. */
  once({ src, cmd, tns, body }: Message, execute: () => Promise<Message>): Promise<Message> {
    const [identity, at] = [`${cmd} ${tns} ${body}`, performance.now()];
    const earlier = this.latest.get(src);
    if (earlier?.identity === identity && at - earlier.at <= RETRANSMIT_WINDOW_MS) return earlier.reply;
    const reply = execute();
    this.latest.set(src, { identity, at, reply });
    return reply;
  }

  /** Whether the last process recorded this message. To be called once for each message that would be recorded. */
  isRepeat(message: NewEntry): boolean {
    const earlier = this.last.get(message.source);
    this.last.delete(message.source);
    return (
      earlier !== undefined && this.isRecent(earlier) && identityOf(earlier.entry) === identityOf(message)
    );
  }

  /** Either clock will do: the wall clock holds across a reboot, and the uptime across a step of the wall clock. */
  private isRecent({ entry, uptimeMs: recordedAt = Infinity }: LastMessage): boolean {
    if (Math.abs(Date.now() - Date.parse(entry.timestamp)) <= RETRANSMIT_WINDOW_MS) return true;
    // An uptime that is later than this gateway's start belongs to an earlier boot.
    return recordedAt <= this.startedAt && uptimeMs() - recordedAt <= RETRANSMIT_WINDOW_MS;
  }
}

function identityOf({ tns, address, value, raw, changes }: NewEntry): string {
  return JSON.stringify([tns, address, value, raw, changes]);
}
