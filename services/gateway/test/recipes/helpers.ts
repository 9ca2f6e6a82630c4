import { openFromFile } from "../support/from-file.js";
import { item } from "../support/gateway.js";

export const at = (address, value, more) => item(address, { value, ...more });

export const READY = "B3:0/0";
export const ACCEPTED = "B3:1/0";
export const IDLE = "B3:2/0";

/** A whole recipe for N7:10 and up. */
export const recipeOf = (values, more = {}) => ({
  require: [at(IDLE, true)],
  items: [at(READY, false), ...values.map((value, n) => at(`N7:${10 + n}`, value))],
  verify: true,
  commit: [at(READY, true)],
  ...more,
});

/** A plant whose press is idle. `afterEach` adds a ladder that runs after each command that the press executes. */
export async function openPress(settings) {
  const plant = await openFromFile(settings);
  plant.press.set(IDLE, true);
  const ladders = [];
  for (const name of ["wordRangeWrite", "wordRangeRead", "readModifyWrite"]) {
    plant.press.override(name, (command, usual) => {
      const reply = usual(command);
      for (const ladder of ladders) ladder(name);
      return reply;
    });
  }
  return {
    ...plant,
    afterEach: (ladder) => ladders.push(ladder),
    write: async (body, options) => (await plant.post("/v1/write", body, options)).body,
    journal: async () => (await plant.get("/v1/journal?limit=1000")).body.entries,
  };
}
