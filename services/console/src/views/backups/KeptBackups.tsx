import type { Backup } from "@kf2/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatDateTime } from "../../format.js";
import { saveImage } from "../../save-file.js";
import { usePoll } from "../../state/polling.js";
import { lacksRole } from "../../state/session.js";
import { clientOf, type Station } from "../../state/stations.js";
import { Button } from "../../ui/Button.js";
import { Empty } from "../../ui/Empty.js";
import { Failure } from "../../ui/Failure.js";
import { Panel } from "../../ui/Panel.js";
import { State } from "../../ui/State.js";
import { Table } from "../../ui/Table.js";
import { CompareDialog } from "./CompareDialog.js";

const EVERY_MS = 3000;

interface Props {
  station: Station;
  whyNotRestore: string | undefined;
  onRestore(backup: Backup): void;
}

export function KeptBackups({ station, whyNotRestore, onRestore }: Props): VNode {
  const { data, error } = usePoll(station.id, (signal) => clientOf(station).backups({ signal }), EVERY_MS);
  const [compared, setCompared] = useState<Backup>();
  const backups = data?.backups ?? [];
  const schedule = data?.next ? `the next is due ${formatDateTime(data.next)}` : "none is scheduled";

  function row(backup: Backup, index: number): VNode {
    const { id, created, programChanged } = backup;
    const made = formatDateTime(created);
    const isOldest = index === backups.length - 1;
    return (
      <tr key={id}>
        <th scope="row" class="nowrap">
          {made}
        </th>
        <td>
          {programChanged ? (
            <State is="changed" />
          ) : (
            <span class="muted">
              {isOldest ? "Oldest backup" : programChanged === false ? "Unchanged" : "Cannot be told"}
            </span>
          )}
        </td>
        <td class="actions">
          <Button
            label={`Compare the backup of ${made}`}
            disabled={backups.length < 2}
            onPress={() => setCompared(backup)}
          >
            Compare
          </Button>
          <Button
            label={`Save the backup of ${made}`}
            whyNot={lacksRole("program")}
            onPress={() => clientOf(station).backupImage(id).then(saveImage)}
          >
            Save
          </Button>
          <Button
            label={`Restore the backup of ${made}`}
            whyNot={whyNotRestore}
            onPress={() => onRestore(backup)}
          >
            Restore
          </Button>
        </td>
      </tr>
    );
  }
  return (
    <Panel
      title={`Kept backups of ${station.name}`}
      class="kept"
      note={data && `up to ${data.keep}; ${schedule}`}
    >
      <Failure error={error} />
      {backups.length > 0 && (
        <Table class="cards" columns={["Made", "Program", "_Actions"]}>
          {backups.map(row)}
        </Table>
      )}
      {data && backups.length === 0 && (
        <Empty title="No backups yet">
          <p>
            A backup reads one controller's program and data. The gateway keeps it, and compares it with the
            one before.
          </p>
        </Empty>
      )}
      {compared && (
        <CompareDialog
          station={station}
          backup={compared}
          backups={backups}
          onClose={() => setCompared(undefined)}
        />
      )}
    </Panel>
  );
}
