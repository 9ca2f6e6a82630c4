import { prepareCommand } from "@kf2/pccc-commands";
import type { PlcMessage } from "../history.js";
import { DISK_FAULTS, RECOVERY_MS } from "../host/faulty-host.js";
import type { Df1Line } from "../plant/df1-line.js";
import { FAMILIES, type Family } from "../plant/families.js";
import { pathOf, SLOTS, type StationPlan, stationsOn, valuesOf } from "../plant/layout.js";
import { type Actor, lineOf, type Stage } from "./actor.js";
import type { Result } from "./reader.js";

/** In ACK timeouts of the simulated module. */
const MESSAGE_TIMEOUT = 10;
/** The gateway cannot record the message. */
const STS_HARDWARE_FAULT = 0x40;

/** A PLC-4 reaches the gateway's table as a PLC-2 does. */
const dialectOf = ({ family }: StationPlan): Family => (family === "plc4" ? "plc2" : family);

/** A station writes to the gateway's table with its family's own command; now and then a client reads that table. */
export const message: Actor = (stage, line, random) => {
  const plan = random.pick(stationsOn(line));
  return random.chance(0.1) ? readTable(stage, plan) : sendMessage(stage, plan);
};

export async function readTable({ client, history }: Stage, plan: StationPlan): Promise<boolean> {
  const address = FAMILIES[dialectOf(plan)].address({ word: plan.firstSlot });
  const path = `${pathOf({ port: plan.line.name, station: "local", address })}?count=${SLOTS}`;
  const askedAt = performance.now();
  const response = await client.send<Result>({ method: "GET", path });
  if (response?.body.quality !== "good") return false;
  const serials = valuesOf(response.body.value);
  history.tableReadings.push({ station: plan.name, serials, askedAt, answeredAt: performance.now() });
  return true;
}

async function sendMessage(stage: Stage, plan: StationPlan): Promise<boolean> {
  const { history, values } = stage;
  const { name: station, number, firstSlot } = plan;
  const [family, line] = [dialectOf(plan), lineOf(stage, plan) as Df1Line];
  const serial = values.serial(plan);
  const slot = serial % SLOTS;
  const fields = { address: FAMILIES[family].address({ word: firstSlot + slot }), data: [serial] };
  const { command, request } = prepareCommand(FAMILIES[family].wordWrite, fields, { family });
  const sent: PlcMessage = { station, slot, serial, sentAt: performance.now() };
  history.messages.push(sent);
  const reply = await line.simulator
    .sendFrom(number, {
      cmd: command.cmd,
      body: command.encodeRequest(request),
      timeoutMs: MESSAGE_TIMEOUT * line.ackTimeoutMs,
    })
    .catch(() => undefined);
  if (reply?.sts === 0) sent.acknowledgedAt = performance.now();
  else if (
    reply &&
    !(reply.sts === STS_HARDWARE_FAULT && history.wasDisturbed(DISK_FAULTS, sent.sentAt - RECOVERY_MS))
  )
    history.surprises.push(`Message ${serial} of ${station} was refused with STS ${reply.sts}.`);
  history.count(
    reply?.sts === 0
      ? `PLC messages acknowledged, ${plan.line.duplex}-duplex`
      : "PLC messages unacknowledged",
  );
  return reply?.sts === 0;
}
