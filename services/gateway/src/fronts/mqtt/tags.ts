import { followTags } from "../../core/feeds/tag-feeds.js";
import type { Names } from "../../core/plant/plant.js";
import type { RetainedTopics } from "./retained.js";
import { tagTopic } from "./topics.js";

/** On an overloaded line, all tags together count as one client. */
const OWNER = ["mqtt"];

/** Publishes every tag, and then its changes, until `signal` aborts. Tags are polled only during that time. */
export function publishTags(
  plant: Names,
  prefix: string,
  retained: RetainedTopics,
  signal: AbortSignal,
): Promise<void> {
  return followTags(plant, { owner: OWNER, signal }, (tag, result) =>
    retained.set(tagTopic(prefix, result.tag ?? tag), result),
  );
}
