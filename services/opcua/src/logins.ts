// A session acts with the API key that it logged in with, so the gateway applies that key's rights.
import { createHash } from "node:crypto";
import { Client, ProblemError, type Role } from "@kf2/client";
import { AccessLevelFlag, type DataValue, type ServerSession } from "node-opcua";
import { QUICK_REQUEST } from "./gateway-sync.js";
import { WriteOrder } from "./services/write.js";

export interface Login {
  readonly gateway: Client;
  /** This is the key's name. An anonymous session has none. */
  readonly name: string | undefined;
  role: Role;
  /** This aborts when the session's connection is lost or the session ends, so that its waiting writes do not go out. */
  connection: AbortController;
  readonly writeOrder: WriteOrder;
}

/** A client with an old password tries again every few seconds, which would lock out every new login. */
const REFUSAL_MEMORY_MS = 60_000;
const MAX_REFUSALS = 1000;

/** Takes a node's UserAccessLevel, which is the same for everyone, and removes what this login may not do. */
export function accessLevelFor(login: Login | undefined, level: DataValue): DataValue {
  if ((login && login.role !== "read") || !level.statusCode.isGood()) return level;
  const limited = level.clone();
  limited.value.value &= ~AccessLevelFlag.CurrentWrite;
  return limited;
}

export class Logins {
  /** This holds the time at which the gateway last refused each wrong login, by the hash of the login. */
  private readonly refusedAt = new Map<string, number>();
  private readonly bySession = new Map<object, Login>();

  constructor(
    private readonly url: string,
    private readonly closeSession: (session: ServerSession) => void,
  ) {}

  of(session: object | undefined): Login | undefined {
    return session && this.bySession.get(session);
  }

  /**
   * Asks the gateway whether the key is valid and has that name. Without either, it asks whether the gateway
   * has no keys. Throws if the gateway cannot say.
   */
  async authenticate(session: ServerSession, name?: string, key?: string): Promise<boolean> {
    if (key !== undefined && !/^[!-~]{1,1024}$/.test(key)) return false;
    const gateway = new Client({ url: this.url, key });
    const hash = createHash("sha256")
      .update(JSON.stringify([name, key]))
      .digest("hex");
    if (performance.now() - (this.refusedAt.get(hash) ?? -Infinity) < REFUSAL_MEMORY_MS) return false;
    const role = await roleOf(gateway, name);
    if (this.refusedAt.size >= MAX_REFUSALS) this.refusedAt.clear();
    if (!role) this.refusedAt.set(hash, performance.now());
    // The session may have ended while the gateway was asked.
    if (!role || session.status === "closed" || session.status === "disposed") return false;
    const earlier = this.bySession.get(session);
    if (!earlier) this.watch(session);
    this.bySession.set(session, {
      gateway,
      name,
      role,
      connection: earlier?.connection ?? new AbortController(),
      writeOrder: earlier?.writeOrder ?? new WriteOrder(),
    });
    return true;
  }

  /** Closes the sessions whose keys are no longer valid, because their subscriptions would otherwise go on. */
  async review(): Promise<void> {
    this.refusedAt.clear();
    const answers = new Map<string, Role | undefined>();
    for (const [session, login] of [...this.bySession]) {
      const id = JSON.stringify([login.name, login.gateway.http.key]);
      if (!answers.has(id)) answers.set(id, await roleOf(login.gateway, login.name));
      const role = answers.get(id);
      if (role) login.role = role;
      else if (this.bySession.get(session) === login) this.closeSession(session as ServerSession);
    }
  }

  private watch(session: ServerSession): void {
    const leave = (): void => {
      const login = this.bySession.get(session);
      login?.connection.abort();
      if (login) login.connection = new AbortController();
    };
    session.on("channel_aborted", leave);
    session.once("session_closed", () => {
      leave();
      this.bySession.delete(session);
    });
  }
}

async function roleOf(gateway: Client, name: string | undefined): Promise<Role | undefined> {
  try {
    const { key, role } = await gateway.session(QUICK_REQUEST);
    return key === name ? role : undefined;
  } catch (error) {
    if (error instanceof ProblemError && error.code === "unauthorized") return undefined;
    throw error;
  }
}
