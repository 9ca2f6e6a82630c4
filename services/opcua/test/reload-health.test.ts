// Reloads and health, against a scripted gateway that speaks the public API.
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { eventually, item } from "../../gateway/test/support/gateway.js";
import { openServer, uaUser } from "./support.js";

async function scriptedGateway() {
  const press = { name: "press", family: "plc5", state: "up", writable: [] };
  const ports = [{ name: "line1", state: "up", stations: [press] }];
  const state = { press, ports, tags: [{ name: "count", ...item("N7:0"), history: true }] };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const answers = {
      "/v1/session": () => ({ role: "program", version: "0.1.0" }),
      "/v1/ports": () => ({ ports: state.ports }),
      "/v1/tags": () => ({ tags: state.tags, total: state.tags.length }),
    };
    response.end(JSON.stringify(answers[pathname]()));
  }).listen(0, "127.0.0.1");
  const sockets = new WebSocketServer({ server }).on("connection", (socket, { url }) => {
    Object.assign(socket, { path: url.split("?")[0] }).on("message", () => socket.send('{"type":"pong"}'));
  });
  await once(server, "listening");
  onTestFinished(() => void server.close());
  async function announce(path, event) {
    const listeners = () => [...sockets.clients].filter((socket) => socket.path === path);
    await eventually(() => expect(listeners()).toHaveLength(1));
    listeners()[0].send(JSON.stringify(event));
  }
  return { url: `http://127.0.0.1:${server.address().port}`, state, announce };
}

test("the server follows reloads and health", async () => {
  const { url, state, announce } = await scriptedGateway();
  const { read, monitor } = await uaUser()((await openServer(url)).endpoint);

  const battery = await monitor("/line1/press/_Status/BatteryLow");
  await battery.shows("BadNoDataAvailable");
  state.press.health = { batteryLow: true, problems: ["Replace the battery."] };
  await announce("/v1/ports/line1/events", { type: "health" });
  await battery.shows(true);
  expect(await read(["/line1/press/_Status/Problems"])).toEqual([["Replace the battery."]]);
  state.press.state = "demoted";
  await announce("/v1/ports/line1/events", { type: "station" });
  await battery.shows("BadCommunicationError");

  state.tags = [...state.tags, { name: "added", ...item("F8:0") }];
  await announce("/v1/ports/line1/events", { type: "reload" });
  await eventually(async () => expect(await read(["added", "count"], "Historizing")).toEqual([false, true]));
});

test("a gateway with no ports has no stream of events, and the server still learns of its first port", async () => {
  const { url, state } = await scriptedGateway();
  const configured = { ...state };
  Object.assign(state, { ports: [], tags: [] });
  const { read } = await uaUser()((await openServer(url)).endpoint);
  Object.assign(state, configured);
  await eventually(async () => expect(await read(["count"], "Historizing")).toEqual([true]));
});
