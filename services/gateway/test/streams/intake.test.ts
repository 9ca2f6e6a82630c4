import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { Intake } from "../../src/fronts/http/streams/intake.js";
import { eventually } from "../support/gateway.js";

const KIB = 1024;

/** Connections through an Intake. `reads` lists what it lets in, with the turn of the event loop. */
async function openSockets(count) {
  const intake = new Intake();
  const reads = [];
  let turn = 0;
  const countTurns = () => {
    turn++;
    counter = setImmediate(countTurns);
  };
  let counter = setImmediate(countTurns);
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const clients = [];
  onTestFinished(() => {
    clearImmediate(counter);
    for (const client of clients) client.destroy();
    server.close();
  });
  for (let number = 0; number < count; number++) {
    clients.push(connect(server.address().port, "127.0.0.1"));
    const [connection] = await once(server, "connection");
    intake.add(connection.on("error", () => undefined));
    connection.on("data", ({ length }) => reads.push({ number, turn, length }));
  }
  return { clients, reads };
}

const bytesIn = (reads) => reads.reduce((sum, { length }) => sum + length, 0);

test("a flood on many sockets arrives whole, and no turn of the event loop takes more than its part", async () => {
  const { clients, reads } = await openSockets(60);
  for (const client of clients) client.write(Buffer.alloc(200 * KIB));
  await eventually(() => expect(bytesIn(reads)).toBe(60 * 200 * KIB));
  const turns = [...new Set(reads.map(({ turn }) => turn))];
  const largest = Math.max(...turns.map((turn) => bytesIn(reads.filter((read) => read.turn === turn))));
  expect(largest).toBeLessThanOrEqual((512 + 64) * KIB);
});

test("a short message does not wait for the end of another socket's flood", async () => {
  const { clients, reads } = await openSockets(3);
  for (const client of clients.slice(0, 2)) client.write(Buffer.alloc(16 * KIB * KIB));
  clients[2].write("ping");
  await eventually(() => expect(bytesIn(reads)).toBe(32 * KIB * KIB + 4));
  const place = reads.findIndex(({ number }) => number === 2);
  expect(bytesIn(reads.slice(0, place))).toBeLessThan(2 * KIB * KIB);
});
