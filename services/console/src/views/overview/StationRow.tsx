import type { AnyPort, Status } from "@kf2/client";
import type { VNode } from "preact";
import { FAMILY_NAMES } from "../../format.js";
import { usePoll } from "../../state/polling.js";
import { linkTo } from "../../state/route.js";
import type { Station } from "../../state/stations.js";
import { clientOf } from "../../state/stations.js";
import { State } from "../../ui/State.js";

const STATUS_EVERY_MS = 15_000;

function stateOf(polled: string | undefined, status: Status | undefined, error: Error | undefined): string {
  if (polled === "demoted") return polled;
  if (status) return status.faults.length > 0 ? "faulted" : "up";
  if (polled === "up") return polled;
  return error ? "no-answer" : "not-asked";
}

export function StationRow({ port, station }: { port: AnyPort; station: Station }): VNode {
  const view = port.stations.find(({ name }) => name === station.name);
  // A look at this page must neither place a call nor keep one up.
  const isReachable = port.state === "up" && (view ? view.state !== "demoted" : port.link !== undefined);
  const { data, error } = usePoll(
    isReachable ? station.id : undefined,
    (signal) => clientOf(station).status({ signal }),
    port.isModem ? undefined : STATUS_EVERY_MS,
  );
  const status = error ? undefined : data;
  const { health, transferState } = view ?? {};
  const state = health?.faulted ? "faulted" : stateOf(view?.state, status, error);
  // The gateway's own record is never older than this page's last question.
  const mode = isReachable && station.family ? (health?.mode ?? status?.mode) : undefined;
  // The problem bar has the details of a configured station.
  const trouble = error?.message ?? (view ? undefined : status?.faults.join(". "));

  return (
    <>
      <tr>
        <th scope="row">{station.name}</th>
        <td class="mono">{view?.number ?? port.station ?? "–"}</td>
        <td class="nowrap">
          {health?.model ?? data?.model ?? (
            <span class="muted">
              {station.family ? FAMILY_NAMES[station.family] : port.link ? "KF2" : "Data table"}
            </span>
          )}
        </td>
        <td>
          <State is={port.state === "down" ? "unreachable" : state} />
        </td>
        <td>{mode && <State is={mode} />}</td>
        <td class="alarms">
          {transferState && (
            <State
              is={transferState.state}
              text={transferState.state === "unknown" ? "May be stopped" : undefined}
            />
          )}
          {health?.batteryLow && <State is="battery-low" tone="warn" />}
          {health?.forces && <State is="forces" tone="warn" />}
        </td>
        <td class="mono muted wide-only">{station.writable.join(" ") || "nothing"}</td>
        <td class="actions">
          <a href={linkTo("data", station)} aria-label={`Data of ${station.name}`}>
            Data
          </a>
          <a href={linkTo("files", station)} aria-label={`Files of ${station.name}`}>
            Files
          </a>
          <a href={linkTo("diagnostics", station)} aria-label={`Diagnostics of ${station.name}`}>
            Diagnostics
          </a>
        </td>
      </tr>
      {trouble && (
        <tr class="detail">
          <td colSpan={8}>{trouble}</td>
        </tr>
      )}
    </>
  );
}
