export interface Outgoing {
  /** DST SRC CMD STS TNS and data: 6 to 250 bytes. */
  message: Uint8Array;
  /** Half-duplex master: the slave to hand it to. The default is DST; FF broadcasts. */
  slave?: number | undefined;
  /** Once true, the message is never transmitted again. */
  withdrawn?: boolean;
  /**
   * Half-duplex master: it does no harm if it arrives twice. After a long wait for its ACK it may then fail as
   * "postponed", to be offered again once its slave is no longer set aside.
   */
  mayBePostponed?: boolean;
}

/**
 * Only "bad-size", "slave-inactive" and "recalled" (withdrawn while its first transmission waited below the link)
 * mean that nothing was transmitted. After any other the message may have arrived.
 */
export type LinkFailure =
  | "nak-limit"
  | "enq-limit"
  | "no-ack"
  | "withdrawn"
  | "reset"
  | "global-nak"
  | "bad-size"
  | "slave-inactive"
  | "recalled"
  | "postponed";

/** The layer above. Every message that `next` returns gets exactly one `acknowledged` or `failed`. */
export interface LinkUser<T extends Outgoing> {
  /** The source, asked at the instant a message can go on the line. */
  next(): T | undefined;
  /** The neighbor took the message. A broadcast, which nobody acknowledges, is reported here once sent. */
  acknowledged(outgoing: T): void;
  failed(outgoing: T, reason: LinkFailure): void;
  /** The sink; false means full. A master is told which slave it had polled. */
  received(message: Uint8Array, slave?: number): boolean;
  /** Master: such slaves are polled first, even if they are not listed. */
  owesReply?(slave: number): boolean;
  /** Takes what another callback threw. Without it the driver rethrows, once its own state is sound. */
  error?(error: unknown): void;
}
