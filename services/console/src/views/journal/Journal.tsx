import type { EntryType } from "@kf2/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { gateway } from "../../api/gateway.js";
import { usePoll } from "../../state/polling.js";
import { ports, stationsOf } from "../../state/stations.js";
import { attempt } from "../../state/store.js";
import { Button } from "../../ui/Button.js";
import { Empty } from "../../ui/Empty.js";
import { Failure } from "../../ui/Failure.js";
import { Panel } from "../../ui/Panel.js";
import { type Options, Select } from "../../ui/Select.js";
import { Table } from "../../ui/Table.js";
import { TextField } from "../../ui/TextField.js";
import { EntryRow } from "./EntryRow.js";
import { exportJournal } from "./export.js";

const PAGE_SIZE = 50;
const EVERY_MS = 2000;
const NO_FILTER = { type: "", port: "", station: "", since: "", until: "" };

const TYPES: Options<EntryType | ""> = [
  ["", "All"],
  ["write", "Writes"],
  ["recipe", "Recipes"],
  ["message", "Messages from PLCs"],
  ["mode", "Mode changes"],
  ["transfer", "Backups and restores"],
  ["command", "Commands"],
  ["program", "Program changes"],
  ["config", "Config reloads"],
];

const anyOf = (names: string[]): Options<string> =>
  ["", ...new Set(names)].map((name) => [name, name || "All"]);
const isoTime = (local: string): string | undefined => attempt(() => new Date(local).toISOString());

export function Journal(): VNode {
  const [filter, setFilter] = useState(NO_FILTER);
  /** The `before` of each page turned so far. */
  const [pages, setPages] = useState<number[]>([]);
  const times = { since: isoTime(filter.since), until: isoTime(filter.until) };
  const query = { ...filter, ...times, before: pages.at(-1), order: "newest", limit: PAGE_SIZE } as const;
  const { data, error } = usePoll(
    JSON.stringify(query),
    (signal) => gateway().journal(query, { signal }),
    EVERY_MS,
  );

  const bind = (field: keyof typeof filter) => (value: string) => {
    setFilter({ ...filter, [field]: value });
    setPages([]);
  };
  const stations = ports.get().flatMap(stationsOf);
  const oldest = data?.more ? data.entries.at(-1)?.seq : undefined;
  const paging = (
    <>
      <Button disabled={!data?.entries.length} onPress={() => exportJournal(query)}>
        Export CSV
      </Button>
      <Button disabled={pages.length === 0} onPress={() => setPages(pages.slice(0, -1))}>
        Newer
      </Button>
      <Button disabled={!oldest} onPress={() => oldest && setPages([...pages, oldest])}>
        Older
      </Button>
    </>
  );
  return (
    <>
      <div class="tools">
        <Select<string> label="Type" options={TYPES} value={filter.type} onChange={bind("type")} />
        <Select
          label="Port"
          options={anyOf(stations.map(({ port }) => port))}
          value={filter.port}
          onChange={bind("port")}
        />
        <Select
          label="Station"
          options={anyOf(stations.map(({ name }) => name))}
          value={filter.station}
          onChange={bind("station")}
        />
        <TextField label="From" type="datetime-local" value={filter.since} onInput={bind("since")} />
        <TextField label="Until" type="datetime-local" value={filter.until} onInput={bind("until")} />
      </div>
      <Panel title="Journal" note={`Page ${pages.length + 1}, newest first`} tools={paging}>
        <Failure error={error} />
        {data?.entries.length ? (
          <Table
            class="cards"
            columns={["Time", "Type", "Station", "What", "Value", "Outcome", "By", ">No."]}
          >
            {data.entries.map((entry) => (
              <EntryRow key={entry.seq} entry={entry} />
            ))}
          </Table>
        ) : (
          data && (
            <Empty
              title={Object.values(filter).some(Boolean) ? "No entry matches" : "Nothing is recorded yet"}
            >
              <p>
                Every write, recipe, message from a PLC, mode change, backup and restore is recorded here.
              </p>
            </Empty>
          )
        )}
      </Panel>
    </>
  );
}
