import { AttributeIds, DataType } from "node-opcua";
import type { Write } from "../history.js";
import { itemOf, stationsOn } from "../plant/layout.js";
import type { Actor } from "./actor.js";
import type { OpcUaClient } from "./opcua-client.js";
import { countRival } from "./writer.js";

/** Writes one word twice in one request, as "jog on" and "jog off" would. */
export const opcUaWriter =
  (opcUa: OpcUaClient): Actor =>
  async ({ history, values }, line, random) => {
    const plan = random.pick(
      stationsOn(line).filter(({ family }) => ["plc3", "plc5", "slc"].includes(family)),
    );
    const word = plan.regions.setpoints.first + random.below(plan.regions.setpoints.length);
    const { port, station, address } = itemOf(plan, { word });
    const [id, askedAt] = [history.writes.length, performance.now()];
    const writes = [id, id + 1].map(
      (request): Write => ({ ...values.words(plan, word, 1), request, sender: id, askedAt, answers: [] }),
    );
    history.writes.push(...writes);
    const statuses = await opcUa.user?.session
      .write(
        writes.map(({ values: [value] }) => ({
          nodeId: `ns=2;s=${port}/${station}/${address}`,
          attributeId: AttributeIds.Value,
          value: { value: { dataType: DataType.Int16, value } },
        })),
      )
      .catch((error) => void history.surprises.push(`An OPC UA write to ${station} failed: ${error}`));
    for (const [index, { name }] of statuses?.entries() ?? []) {
      const outcome = name === "Good" ? "written" : name === "Uncertain" ? "unknown" : "refused";
      writes[index]?.answers.push({
        outcome,
        elements: Number(outcome === "written"),
        at: performance.now(),
      });
    }
    const areWritten = writes.every(({ answers }) => answers[0]?.outcome === "written");
    if (areWritten) countRival(history, plan, "OPC UA");
    return areWritten;
  };
