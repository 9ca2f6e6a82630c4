import { type Message, prepareCommand } from "@kf2/pccc-commands";
import type { Random } from "../../support/random.js";
import { HANG_MS } from "../client.js";
import type { Write } from "../history.js";
import { FAMILIES, wordsIn } from "../plant/families.js";
import { type LinePlan, type StationPlan, stationsOn } from "../plant/layout.js";
import { REQUEST_TIMEOUT_MS } from "../plant/line.js";
import type { Actor, Stage } from "./actor.js";
import { BridgeConnection, type BridgeType } from "./bridge-connection.js";
import { now, readingOf } from "./reader.js";
import { countRival } from "./writer.js";

/** The only failure after which a write may have been carried out. */
const STS_NO_REPLY = 0x05;

/** A bridge's own limit, where the port sets none. */
const DEFAULT_TIMEOUT_MS = 4000;

interface Sent {
  readonly plan: StationPlan;
  readonly write: Write;
  readonly command: Message;
}

/** The bridges of every port. */
export const BRIDGES = (["df1", "ethernet-ip"] as const).map((type) => ({ type, port: 0, role: "write" }));

/** Reads and writes through a bridge. At times it hangs up early, or sends two writes in a row. In DF1 it sends packets again. */
export function bridgeClient(type: BridgeType): Actor {
  let client: BridgeClient | undefined;
  return (stage, line, random) => {
    client ??= new BridgeClient(type, stage, line, random);
    const plan = random.pick(stationsOn(line));
    return random.chance(0.3) ? client.write(plan) : client.read(plan);
  };
}

class BridgeClient {
  private connection: BridgeConnection | undefined;
  private tns = 0;

  constructor(
    private readonly type: BridgeType,
    private readonly stage: Stage,
    private readonly line: LinePlan,
    private readonly random: Random,
  ) {}

  async read(plan: StationPlan): Promise<boolean> {
    const { moving, setpoints } = plan.regions;
    const count = moving.length + setpoints.length;
    const command = this.commandFor(plan, FAMILIES[plan.family].read, moving.first, { size: 2 * count });
    const asked = now();
    const reply = await this.send(await this.connect(), command);
    if (reply?.sts !== 0) return false;
    const result = { value: wordsIn(reply.body), timestamp: new Date(asked.wallTime).toISOString() };
    // Equal reads share a command, so this one may have been sent a moment before it was asked for.
    this.stage.history.readings.push(readingOf({ plan, word: moving.first, count }, result, asked, 1));
    this.stage.history.count(`good readings, ${this.type} bridges`);
    return true;
  }

  async write(plan: StationPlan): Promise<boolean> {
    const { history } = this.stage;
    const { random } = this;
    const connection = await this.connect();
    if (!connection) return false;
    const { first, length } = plan.regions.setpoints;
    const [word, sender] = [first + random.below(length - 1), history.writes.length];
    const hangsUp = random.chance(0.2);
    const isResent = hangsUp && this.type === "df1" && random.chance(0.7);
    const sent = this.enter(plan, word, { sender, isResent });
    const { kills } = history;
    connection.isDeaf = isResent;
    let next: BridgeConnection | undefined = connection;
    if (hangsUp) {
      const reply = await connection.send(sent.command, 1 + random.below(30));
      if (!reply) history.count("bridge clients that hung up");
      next = isResent ? await this.connect() : undefined;
      // A bridge's memory of what it has done ends with its process.
      if (!next || history.kills > kills) return this.record(sent, reply);
      history.count("bridged writes sent again on a new connection");
    }
    // The second is "jog off" after "jog on": it goes to the same word, and does not wait for the first one's reply.
    const all = random.chance(isResent ? 0.7 : 0.2) ? [sent, this.enter(plan, word, { sender })] : [sent];
    const copies = this.type === "df1" && random.chance(0.1) ? 2 : 1;
    const areWritten = await Promise.all(
      all.map(async (each) => {
        each.write.deadline = this.deadline();
        return this.record(each, await this.send(next, each.command, copies));
      }),
    );
    if (areWritten[1] && isResent) history.count("bridged writes that followed one sent again");
    if (areWritten[0] && areWritten[1]) history.count(`pairs of writes written, ${this.type} bridges`);
    return areWritten.every(Boolean);
  }

  private deadline(): number {
    return performance.now() + (this.line.hasDefaults ? DEFAULT_TIMEOUT_MS : REQUEST_TIMEOUT_MS);
  }

  private enter(plan: StationPlan, word: number, facts: Pick<Write, "sender" | "isResent">): Sent {
    const { history, values } = this.stage;
    const data = values.words(plan, word, this.random.pick([1, 2]));
    const write = {
      ...data,
      ...facts,
      request: history.writes.length,
      askedAt: performance.now(),
      answers: [],
    };
    history.writes.push(write);
    return {
      plan,
      write,
      command: this.commandFor(plan, FAMILIES[plan.family].wordWrite, word, { data: data.values }),
    };
  }

  /** Tells whether it was written. */
  private record({ plan, write }: Sent, reply: Message | undefined): boolean {
    const { history } = this.stage;
    if (!reply) {
      write.gaveUpAt = performance.now();
      return false;
    }
    const isWritten = reply.sts === 0;
    const outcome = isWritten ? "written" : reply.sts === STS_NO_REPLY ? "unknown" : "refused";
    write.answers.push({ outcome, elements: isWritten ? write.values.length : 0, at: performance.now() });
    if (!isWritten) return false;
    history.count(`writes written, ${this.type} bridges`);
    countRival(history, plan, `${this.type} bridges`);
    return true;
  }

  private async send(
    connection: BridgeConnection | undefined,
    command: Message,
    copies = 1,
  ): Promise<Message | undefined> {
    const askedAt = performance.now();
    const reply = await connection?.send(command, HANG_MS, copies);
    if (!reply && performance.now() - askedAt > HANG_MS - 1000)
      this.stage.history.hangs.push(`The ${this.type} bridge of ${this.line.name} gave no reply.`);
    return reply;
  }

  private commandFor({ family, number }: StationPlan, name: string, word: number, fields: object): Message {
    const address = FAMILIES[family].address({ word });
    const { command, request } = prepareCommand(name, { address, ...fields }, { family });
    this.tns = (this.tns + 1) & 0xffff;
    return {
      dst: number,
      src: 0,
      cmd: command.cmd,
      sts: 0,
      tns: this.tns,
      body: command.encodeRequest(request),
    };
  }

  /** It asks where the bridge is each time, because a port that was given up may have gone to another program. */
  private async connect(): Promise<BridgeConnection | undefined> {
    if (this.connection?.isOpen) return this.connection;
    const { client, history } = this.stage;
    const { kills } = history;
    const path = `/v1/ports/${this.line.name}`;
    const view = await client.send<{ bridges?: { type: string; state: string; address: string }[] }>({
      method: "GET",
      path,
    });
    const bridge = view?.body.bridges?.find(({ type, state }) => type === this.type && state === "up");
    if (!bridge || history.kills > kills) return undefined;
    this.connection = await BridgeConnection.open(this.type, Number(/\d+$/.exec(bridge.address)));
    return this.connection;
  }
}
