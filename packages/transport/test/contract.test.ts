import { describe, expect, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { createTransport } from "../src/index.js";
import { bytesOf, textOf, watch } from "./support/harness.js";
import { RIGS } from "./support/rigs.js";

const EVERY_BYTE = textOf(Uint8Array.from({ length: 256 }, (_, byte) => byte));
/** What Telnet, terminals and modems are tempted to act on. */
const AWKWARD = "\xff\xff\xff\xfa\x2c\xff\xf0\r\0\r\n\x11\x13+++ATH\r\r\nNO CARRIER\r\n\x10\x03\r";

describe.each(Object.entries(RIGS))("%s", (_, setUp) => {
  async function connect() {
    const rig = await setUp();
    const host = watch(rig.config, rig.options);
    host.send("written before the line was up");
    await host.reaches("up");
    return { ...rig, host };
  }

  test("carries every byte untouched and in order, both ways, and nothing else", async () => {
    const { host, peer } = await connect();
    const chunks = [EVERY_BYTE, "+++", AWKWARD];
    for (const chunk of chunks) host.send(chunk);
    await eventually(() => expect(peer.received).toBe(chunks.join("")));
    for (const chunk of chunks) peer.send(chunk);
    await eventually(() => expect(host.received).toBe(chunks.join("")));
  });

  test("sends what was written, even if the caller reuses its buffer", async () => {
    const { host, peer } = await connect();
    const buffer = bytesOf("one");
    host.transport.write(buffer);
    host.transport.write(buffer.fill("two"));
    buffer.fill(0);
    await eventually(() => expect(peer.received).toBe("onetwo"));
  });

  test("reports a broken line, reconnects, and never sends what was written meanwhile", async () => {
    const rig = await setUp();
    const transport = createTransport(rig.config, rig.options);
    const faults = [];
    transport.start({
      data: () => {},
      state(state) {
        if (state.status === "up") return;
        transport.write(bytesOf("stale"));
        if (state.status === "down") faults.push(state);
      },
    });
    try {
      await eventually(() => expect(transport.state.status).toBe("up"));
      faults.length = 0;
      await rig.cut();
      await eventually(() => expect(faults.length).toBeGreaterThan(0));
      expect(faults[0].retryInMs).toBeGreaterThan(0);
      await rig.mend?.();
      await eventually(() => expect(transport.state.status).toBe("up"));
      transport.write(bytesOf("fresh"));
      await eventually(() => expect(rig.peer.received).toBe("fresh"));
    } finally {
      await transport.close();
    }
  });

  test("close releases the line for the next user and silences the listener", async () => {
    const { host, peer, config, options } = await connect();
    const reports = host.states.length;
    await host.transport.close();
    host.send("after close");

    const next = watch(config, options);
    await next.reaches("up");
    next.send("next");
    await eventually(() => expect(peer.received).toBe("next"));
    peer.send("reply");
    await eventually(() => expect(next.received).toBe("reply"));
    expect(next.states.filter((state) => state.status === "down")).toEqual([]);
    expect(host).toMatchObject({ condition: "closed", received: "" });
    expect(host.states).toHaveLength(reports);
  });

  test("can be closed while still opening, and not started again", async () => {
    const { config, options } = await setUp();
    const host = watch(config, options);
    await host.transport.close();
    expect(host.states).toEqual([]);
    expect(() => host.transport.start({ data() {}, state() {} })).toThrow("only once");
    await watch(config, options).reaches("up");
  });
});
