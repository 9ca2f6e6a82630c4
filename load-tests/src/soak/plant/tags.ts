import { itemOf, MACHINE, STATIONS, type StationPlan } from "./layout.js";

export const SCAN_RATE_MS = 1000;
export const TIMER_MAX_AGE_MS = 1200;
/** MQTT polls every tag, and is to leave these alone. */
const SELDOM = { scanRateMs: 86_400_000 };

/** The station whose tags a reload changes. It is on a fast line. */
export const SIGNPOSTED = STATIONS.find(({ isMachine }) => isMachine) as StationPlan;
export const CHANGING_TAGS = ["moved", "resized"] as const;
export type ChangingTag = (typeof CHANGING_TAGS)[number];

/** Words that never change, so that a tag's value shows where it points. Each version differs from the last. */
export function signpostOf(tag: ChangingTag, version: number): { word: number; count?: number } {
  const { word } = MACHINE.signposts;
  return tag === "moved" ? { word: word + (version % 8) } : { word, count: 2 + (version % 3) };
}

export function changingTags(version: number): Record<string, object> {
  return Object.fromEntries(
    CHANGING_TAGS.map((tag) => {
      const { word, count } = signpostOf(tag, version);
      return [tag, { ...itemOf(SIGNPOSTED, { word }), count, scanRateMs: SCAN_RATE_MS }];
    }),
  );
}

/** A moving word of every station, under the station's name. */
export const MOVING_TAGS = Object.fromEntries(
  STATIONS.map((plan) => [
    plan.name,
    { ...itemOf(plan, { word: plan.regions.moving.first }), scanRateMs: SCAN_RATE_MS },
  ]),
);

/** Each is named for its station and its use, such as `tcp-plc5-idle`. */
export const MACHINE_TAGS = Object.fromEntries(
  STATIONS.filter(({ isMachine }) => isMachine).flatMap((plan) => {
    const { first, length } = plan.regions.setpoints;
    const float = itemOf(plan, MACHINE.float);
    const tags = {
      handshake: itemOf(plan, MACHINE.handshake),
      idle: itemOf(plan, MACHINE.idle),
      accepted: itemOf(plan, MACHINE.accepted),
      setpoints: { ...itemOf(plan, { word: first }), count: length },
      ...(plan.hasInstruments && {
        float: { ...float, as: "float" },
        timer: { ...float, address: "T4:0", maxAgeMs: TIMER_MAX_AGE_MS },
      }),
    };
    return Object.entries(tags).map(([use, tag]) => [`${plan.name}-${use}`, { ...tag, ...SELDOM }]);
  }),
);
