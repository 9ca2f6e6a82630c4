// Keeps clients that are gone or idle from holding the sessions, subscriptions and items that others need.
import type { OPCUAServer, ServerSession, Subscription } from "node-opcua";
import type { Limits } from "./limits.js";
import type { Warn } from "./log.js";

const SWEEP_MS = 1000;

export interface Clients {
  sessions(): readonly ServerSession[];
  /** An orphan is a subscription whose session has ended. OPC UA keeps it for a new session to take over. */
  orphans(): readonly Subscription[];
}

export class Capacity {
  private readonly orphanedAt = new WeakMap<Subscription, number>();
  private readonly timer = setInterval(() => this.expireOrphans(), SWEEP_MS).unref();

  constructor(
    private readonly server: OPCUAServer,
    private readonly clients: Clients,
    private readonly limits: Limits,
    private readonly warn: Warn,
  ) {}

  /** The library closes connections that have no session to make room, so it refuses one only in a burst. */
  logRefusedConnection(address = "an unknown address"): void {
    this.warn(
      `A connection from ${address} is refused, because too many came at once. Look for a client that reconnects without a pause.`,
    );
  }

  makeRoomForSession(address: string): void {
    const { sessions, idleSessionMs } = this.limits;
    if (this.server.currentSessionCount < sessions) return;
    const [unused] = [...this.disconnectedSessions(), ...this.sessionsSilentFor(idleSessionMs)];
    if (unused) this.closeSession(unused);
    // The library itself closes a session that has not logged in yet.
    else if (!this.server.engine.getOldestInactiveSession()) {
      this.warn(
        `A session from ${address} is refused, because all ${sessions} sessions are in use. Close unused clients, or look for one that opens a session for each request.`,
      );
    }
  }

  makeRoomForSubscription(): void {
    const limit = this.limits.sessions * this.limits.subscriptionsPerSession;
    this.dropAbandonedWhile(() => this.subscriptions().length >= limit);
  }

  makeRoomForItems(count: number, address: string): void {
    const limit = this.limits.monitoredItems;
    const isFull = (): boolean =>
      this.subscriptions().reduce((sum, { monitoredItemCount }) => sum + monitoredItemCount, count) > limit;
    this.dropAbandonedWhile(isFull);
    if (!isFull()) return;
    this.warn(
      `Monitored items from ${address} are refused, because the server holds at most ${limit}. Monitor fewer items.`,
    );
  }

  close(): void {
    clearInterval(this.timer);
  }

  private subscriptions(): Subscription[] {
    const ofSessions = this.clients.sessions().flatMap(({ publishEngine }) => publishEngine.subscriptions);
    return [...ofSessions, ...this.clients.orphans()];
  }

  /** The session that has been silent longest comes first. */
  private sessionsSilentFor(ms: number): ServerSession[] {
    return this.clients
      .sessions()
      .filter((session) => session.clientLastContactTime >= ms)
      .sort((a, b) => b.clientLastContactTime - a.clientLastContactTime);
  }

  private disconnectedSessions(): ServerSession[] {
    return this.sessionsSilentFor(0).filter(({ channel }) => !channel || channel.aborted);
  }

  private dropAbandonedWhile(isFull: () => boolean): void {
    if (!isFull()) return;
    for (const orphan of this.clients.orphans())
      if (isFull()) this.server.engine.deleteOrphanSubscription(orphan);
    for (const session of this.disconnectedSessions()) {
      if (session.currentSubscriptionCount > 0 && isFull()) this.closeSession(session);
    }
  }

  private closeSession({ authenticationToken, sessionName, channel }: ServerSession): void {
    const state = !channel || channel.aborted ? "has lost its connection" : "is idle";
    const name = JSON.stringify(sessionName.slice(0, 64));
    this.warn(`The session ${name} ${state}, and is closed to make room for another client.`);
    this.server.engine.closeSession(authenticationToken, true, "Forcing");
  }

  /** An orphan still polls the line, and its client may have asked for a lifetime of days. */
  private expireOrphans(): void {
    const now = performance.now();
    for (const { publishEngine } of this.clients.sessions()) {
      for (const subscription of publishEngine.subscriptions) this.orphanedAt.delete(subscription);
    }
    for (const orphan of this.clients.orphans()) {
      const since = this.orphanedAt.get(orphan) ?? now;
      this.orphanedAt.set(orphan, since);
      if (now - since >= this.limits.sessionTimeoutMs) this.server.engine.deleteOrphanSubscription(orphan);
    }
  }
}
