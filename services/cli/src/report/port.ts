import { setTimeout as sleep } from "node:timers/promises";
import { type AnyPort, type Client, type GatewayEvent, ProblemError } from "@kf2/client";
import { SHORT_TIMEOUT } from "../client/api.js";

const MAX_FRAMES = 2000;
const STATION_TIMEOUT = { timeoutMs: 20_000 };
/** These keys are left out for a modem, because its messages may quote its commands and the number that it dials. */
const MESSAGE_KEYS = ["detail", "warning", "problems"];

/** Gathers a port's state, its stations' status and counters, and the frames that cross its line meanwhile. */
export async function examinePort(api: Client, port: AnyPort, seconds: number): Promise<object> {
  const trace: GatewayEvent[] = [];
  let traceFault: object | undefined;
  let stream: { close(): void } | undefined;
  await new Promise<void>((resolve) => {
    stream = api.events({
      port: port.name,
      topics: ["frame", "link"],
      onEvent(event) {
        if (trace.length < MAX_FRAMES) trace.push(event);
        // The port's state is the first event of every stream.
        resolve();
      },
      onBreak(error) {
        traceFault = failureOf(error);
        resolve();
      },
    });
  });
  const hasModem = port.transport.startsWith("modem");
  const [diagnostics] = await Promise.all([askStations(api, port, hasModem), sleep(1000 * seconds)]).finally(
    () => stream?.close(),
  );
  const state = await api.port(port.name, SHORT_TIMEOUT).catch(() => port);
  const findings = { ...state, diagnostics, trace, traceIsCut: trace.length >= MAX_FRAMES, traceFault };
  if (!hasModem) return findings;
  return JSON.parse(
    JSON.stringify(findings, (key, value) => (MESSAGE_KEYS.includes(key) ? undefined : value)),
  );
}

async function askStations(api: Client, port: AnyPort, hasModem: boolean): Promise<object[]> {
  const answers: object[] = [];
  for (const name of [...(port.link ? ["local"] : []), ...port.stations.map((station) => station.name)]) {
    // A request would make a modem that is on hook dial.
    if (hasModem && (await api.port(port.name, SHORT_TIMEOUT)).state !== "up") break;
    const station = api.station(port.name, name);
    const [status, counters] = await Promise.all([
      station.status(STATION_TIMEOUT).catch(failureOf),
      station.counters(STATION_TIMEOUT).catch(failureOf),
    ]);
    answers.push({ station: name, status, counters });
  }
  return answers;
}

function failureOf(error: unknown): object {
  if (!(error instanceof ProblemError)) return { error: { code: "gateway-unreachable" } };
  const { code, detail, sts, extSts } = error.problem;
  return { error: { code, detail, sts, extSts } };
}
