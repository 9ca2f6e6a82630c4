import type { Backup } from "@kf2/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { carriedOut } from "../../api/gateway.js";
import { formatDateTime } from "../../format.js";
import { usePoll } from "../../state/polling.js";
import type { Station } from "../../state/stations.js";
import { clientOf } from "../../state/stations.js";
import { Confirm } from "../../ui/Confirm.js";
import { Failure } from "../../ui/Failure.js";
import { Notice } from "../../ui/Notice.js";
import { Segments } from "../../ui/Segments.js";
import type { Options } from "../../ui/Select.js";
import { describeSource, type Image, readImage, sourceWarning } from "./image-file.js";

const AFTERWARDS: Options<boolean | undefined> = [
  [false, "Keep it stopped"],
  [true, "Let it run again"],
];

interface Props {
  station: Station;
  /** Without one, the user chooses an image file. */
  kept?: Backup;
  onClose(): void;
}

export function RestoreDialog({ station, kept, onClose }: Props): VNode {
  const [chosen, setFile] = useState<{ data?: Image; error?: Error }>({});
  const fetched = usePoll(kept?.id, async (signal) => {
    const id = kept?.id as string;
    return readImage(new File([(await clientOf(station).backupImage(id, { signal })).bytes], id));
  });
  const { data: image, error } = kept ? fetched : chosen;
  // A PLC-4 always stays stopped, because its status does not tell whether it was running.
  const canRestart = station.family !== "plc4";
  const [restart, setRestart] = useState(kept && canRestart ? undefined : false);

  async function choose(file: File | undefined): Promise<void> {
    setFile({});
    if (!file) return;
    setFile(
      await readImage(file).then(
        (read) => ({ data: read }),
        (fault: Error) => ({ error: fault }),
      ),
    );
  }
  async function perform(): Promise<undefined> {
    if (restart === undefined) return;
    const request = { confirm: station.name, restart };
    if (kept) await carriedOut(clientOf(station).restoreBackup(kept.id, request));
    else if (image) await carriedOut(clientOf(station).download({ image, ...request }));
  }
  const doubt = image && sourceWarning(image, station);
  const created = (kept ?? image)?.created;
  const facts = {
    "Image of": image && `${describeSource(image)}, ${image.identity.model}`,
    Made: created && formatDateTime(created),
  };
  return (
    <Confirm
      title="Restore a station"
      station={station}
      facts={facts}
      action="Stop and restore"
      needsName
      isIncomplete={!image || restart === undefined}
      perform={perform}
      onClose={onClose}
    >
      <Notice tone="warn" title="This stops the machine and replaces its program and data." />
      {!kept && (
        <label class="field">
          <span>Image file</span>
          <input type="file" onChange={({ currentTarget }) => choose(currentTarget.files?.[0])} />
        </label>
      )}
      <Failure error={error} />
      {doubt && <Notice tone="warn">{doubt}</Notice>}
      {canRestart && (
        <Segments label="Afterwards" options={AFTERWARDS} value={restart} onChange={setRestart} />
      )}
      <p class="muted">
        {restart === undefined && "Choose whether the machine may run again afterwards."}
        {restart === false && "The machine stays stopped until you start it."}
        {restart &&
          "If it was running, it starts as soon as the image is verified, from the counts and states of the backup. It may also start if an earlier transfer left it stopped. Be sure that this is safe."}
      </p>
    </Confirm>
  );
}
