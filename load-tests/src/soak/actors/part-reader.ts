import { itemOf, MACHINE, machineOn, valuesOf } from "../plant/layout.js";
import { type Actor, lineOf } from "./actor.js";
import { now, type Result, readingOf } from "./reader.js";

/** Reads the fields of a part, which are too far apart for one reply, with the part counter as the guard. */
export const readPart: Actor = async (stage, line) => {
  const { client, history } = stage;
  const plan = machineOn(line);
  const places = [MACHINE.counter, ...MACHINE.fields];
  const [guard, ...items] = places.map((place) => itemOf(plan, place));
  const [asked, partBefore] = [now(), lineOf(stage, plan).peek(plan, MACHINE.counter.word)];
  const response = await client.send<{ guard?: Result; results?: Result[] }>({
    method: "POST",
    path: "/v1/read",
    body: { guard, items },
    hasSteps: true,
    mayGet: 409,
  });
  if (response?.status === 409) history.count("guarded reads that gave up");
  if (response?.status !== 200) return false;
  const results = [response.body.guard, ...(response.body.results ?? [])];
  const readings = places.flatMap((place, index) => {
    const result = results[index];
    return result?.quality === "good" ? [readingOf({ plan, ...place }, result, asked, 0)] : [];
  });
  history.readings.push(...readings);
  history.parts.push({ station: plan.name, numbers: readings.flatMap(({ values }) => values) });
  if (readings.length < places.length) return false;
  history.count("guarded reads");
  if (valuesOf(results[0]?.value)[0] !== partBefore) history.count("guarded reads that met a new part");
  return true;
};
