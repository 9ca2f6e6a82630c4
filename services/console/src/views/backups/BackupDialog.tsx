import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ChangeFailure, carriedOut } from "../../api/gateway.js";
import type { Station } from "../../state/stations.js";
import { clientOf } from "../../state/stations.js";
import { Confirm } from "../../ui/Confirm.js";
import { Notice } from "../../ui/Notice.js";

/** Asks first without the station's name: the gateway then refuses any backup that may stop the machine. */
export function BackupDialog({ station, onClose }: { station: Station; onClose(): void }): VNode {
  const [mayStop, setMayStop] = useState(false);
  async function perform(): Promise<VNode | undefined> {
    const body = mayStop ? { confirm: station.name } : {};
    try {
      await carriedOut(clientOf(station).upload(body));
      return undefined;
    } catch (error) {
      if (mayStop || !(error instanceof ChangeFailure) || error.code !== "confirm-required") throw error;
      setMayStop(true);
      return <Notice tone="info">Not started.</Notice>;
    }
  }
  return (
    <Confirm
      key={mayStop}
      title="Back up a station"
      station={station}
      action={mayStop ? "Back up anyway" : "Start the backup"}
      needsName={mayStop}
      isHarmless={!mayStop}
      perform={perform}
      onClose={onClose}
    >
      {mayStop ? (
        <Notice tone="warn" title="This backup may stop the machine.">
          Its processor may have to halt while it is read. Go ahead only when that is safe.
        </Notice>
      ) : (
        <p>
          This reads the memory of{" "}
          {station.controller ? `controller ${station.controller} of the loop` : "the controller"}, which can
          take minutes. If it might stop the machine, you are asked again.
        </p>
      )}
    </Confirm>
  );
}
