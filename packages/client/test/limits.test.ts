import { MAX_INTERVAL_MS, MIN_INTERVAL_MS } from "@kf2/client";
import { expect, test } from "vitest";
import asyncapi from "../../../openapi/asyncapi.json";
import openapi from "../../../openapi/openapi.json";
import { DEFAULT_WAIT_FOR_MS, MAX_WAIT_FOR_MS } from "../src/limits.js";

test("the client knows the gateway's range of intervals", () => {
  const { minimum, maximum } = asyncapi.channels.values.messages.subscribe.payload.properties.intervalMs;
  expect([minimum, maximum]).toEqual([MIN_INTERVAL_MS, MAX_INTERVAL_MS]);
});

test("the client knows how long the gateway waits for a PLC", () => {
  expect(openapi.components.schemas.WaitFor.properties.timeoutMs).toMatchObject({
    maximum: MAX_WAIT_FOR_MS,
    description: expect.stringContaining(`Default ${DEFAULT_WAIT_FOR_MS}.`),
  });
});
