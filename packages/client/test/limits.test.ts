import { MAX_INTERVAL_MS, MIN_INTERVAL_MS } from "@kf2/client";
import { expect, test } from "vitest";
import asyncapi from "../../../openapi/asyncapi.json";

test("the client knows the gateway's range of intervals", () => {
  const { minimum, maximum } = asyncapi.channels.values.messages.subscribe.payload.properties.intervalMs;
  expect([minimum, maximum]).toEqual([MIN_INTERVAL_MS, MAX_INTERVAL_MS]);
});
