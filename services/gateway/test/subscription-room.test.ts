import { expect, test } from "vitest";
import { HEAP_BYTES, MEGABYTE, TagCatalog } from "../src/config/index.js";
import { SubscriptionRoom } from "../src/core/plant/subscription-room.js";

const configOf = (prefix) => ({
  tagBytes: HEAP_BYTES - 31 * MEGABYTE,
  tags: new TagCatalog(Array.from({ length: 2000 }, (_, n) => ({ name: prefix + n }))),
});

test("in a nearly full heap, a reload may keep its tags but not replace them all", () => {
  const config = configOf("old");
  const room = new SubscriptionRoom({ config });
  expect(() => room.check({ ...config })).not.toThrow();
  expect(() => room.check(configOf("new"))).toThrow(/too full to change 2000 tags/);
});
