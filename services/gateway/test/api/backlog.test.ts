// A gateway on a computer so busy that each turn of its event loop takes 100 ms.
import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { openPlant } from "../support/gateway.js";
import { executed, openSocket, PRESS, portState, WORD_WRITE } from "./helpers.js";

const WRITE = `PUT ${PRESS}/data/N7:0 HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: 11\r\n\r\n{"value":1}`;

async function answerOn(socket) {
  socket.write(WRITE);
  return String((await once(socket, "data"))[0]);
}

/** Slows the next turns. */
function slowDown(turns) {
  const realNow = performance.now.bind(performance);
  let turn = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => realNow() + 100 * turn);
  onTestFinished(() => clock.mockRestore());
  // It notices no standstill, because a request is seen in every turn.
  return new Promise<void>((resolve) => {
    const count = () => (++turn < turns ? setImmediate(count) : resolve());
    setImmediate(count);
  });
}

test("a write is not sent if its time ran out while its connection waited behind others", async () => {
  const plant = await openPlant({ port: { requestTimeoutMs: 3000 } });
  await portState(plant, "up");
  const early = await openSocket(plant.url);
  const sockets = Array.from({ length: 60 }, () => connect(Number(new URL(plant.url).port), "127.0.0.1"));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });
  for (const socket of sockets.slice(0, -1)) socket.write(WRITE.replace("N7:0", "Q7:0"));
  const [answer] = await Promise.all([answerOn(sockets.at(-1)), slowDown(sockets.length)]);
  expect(answer).toMatch(/"code":"timeout".*"outcome":"not-sent"/);
  expect(executed(plant.simulator, WORD_WRITE)).toEqual([]);

  for (const socket of [early, sockets.at(-1), await openSocket(plant.url)])
    expect(await answerOn(socket)).toMatch('"outcome":"written"');
});
