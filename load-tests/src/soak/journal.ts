import type { Stage } from "./actors/actor.js";
import type { RecipeClaim } from "./history.js";
import { FAMILIES } from "./plant/families.js";
import { MACHINE, STATIONS, valuesOf } from "./plant/layout.js";
import { WORKSHOP } from "./plant/workshop.js";

interface Entry extends RecipeClaim {
  readonly seq: number;
  readonly type: string;
  readonly station: string;
  readonly address: string;
  readonly value: unknown;
  readonly step?: string;
  readonly commit?: { readonly value: unknown }[];
  readonly error?: { readonly code: string };
  readonly detail?: string;
  readonly elements?: number;
  readonly bridge?: string;
  readonly port: string;
  readonly fields?: { readonly address: string; readonly data: number[] };
}

/** Copies the gateway's whole journal into the history. Resolves to its last seq. */
export async function readJournal({ client, history }: Stage): Promise<number> {
  let after = 0;
  for (let more = true; more; ) {
    const path = `/v1/journal?after=${after}&limit=1000`;
    const page = await client.send<{ entries: Entry[]; more: boolean }>({ method: "GET", path });
    if (page?.status !== 200) {
      history.surprises.push(`The journal could not be read after entry ${after}.`);
      return after;
    }
    for (const entry of page.body.entries) {
      const { seq, type, port, station, address, value, outcome, elements = 0, bridge, fields } = entry;
      const family = STATIONS.find(({ name }) => name === station)?.family;
      const values = valuesOf(value);
      const isInterrupted = entry.detail?.startsWith("The gateway stopped before");
      if (family && type === "write") {
        history.journalWrites.push({
          seq,
          station,
          ...FAMILIES[family].place(address),
          values,
          outcome,
          elements,
          startSeq: entry.startSeq,
          step: entry.step,
        });
      } else if (family && bridge && fields) {
        const values = valuesOf(fields.data);
        const place = FAMILIES[family].place(fields.address);
        const elements = outcome === "written" ? values.length : 0;
        history.journalWrites.push({ seq, station, ...place, values, outcome, elements, isInterrupted });
      } else if (family && type === "recipe") {
        const strobe = { station, ...MACHINE.handshake, values: valuesOf(entry.commit?.at(-1)?.value) };
        history.journalRecipes.push({ ...entry, code: entry.error?.code, strobe, isInterrupted });
      } else if (family && type === "message") {
        history.journalMessages.push({ station, serial: values[0] ?? 0 });
      } else if (type !== "config" && port !== WORKSHOP) {
        history.surprises.push(`Journal entry ${seq} is a ${type} of ${station}, which nobody asked for.`);
      }
      after = seq;
    }
    more = page.body.more;
  }
  return after;
}
