import type { Static } from "typebox";
import * as Type from "typebox";
import { JobView } from "../../../core/jobs/jobs.js";
import type { Target } from "../../../features/backups/backups.js";
import { BackupListView, ComparisonView } from "../../../features/backups/views.js";
import { ChangeHeaders, change } from "../changes/change.js";
import { operationsIn, type Routes, STATION_PATH, StationParams } from "../context.js";
import { closed, name } from "../schemas.js";
import { accepted, Confirm, ImageFile, sendImage } from "./transfers.js";

const operation = operationsIn("Backups");
const BACKUP_PATH = `${STATION_PATH}/backups/:id`;
const BackupParams = Type.Object({
  ...StationParams.properties,
  id: name("From the list of the station's backups."),
});

export const backupRoutes: Routes = async (app, context) => {
  const { plant, backups } = context;
  function targetOf(params: Static<typeof StationParams>): Target {
    const port = plant.port(params.port);
    return { port, station: port.controller(params.station) };
  }

  app.get(
    `${STATION_PATH}/backups`,
    operation("read", {
      operationId: "listBackups",
      summary: "A station's kept backups, newest first",
      params: StationParams,
      response: { 200: BackupListView },
    }),
    ({ params }) => backups.list(targetOf(params)),
  );

  app.get(
    BACKUP_PATH,
    operation("program", {
      operationId: "getBackup",
      summary: "The image file of a kept backup",
      params: BackupParams,
      response: { 200: ImageFile },
    }),
    async ({ params }, reply) => {
      const target = targetOf(params);
      const bytes = await backups.image(target, params.id);
      return sendImage(reply, {
        name: `${target.port.name}-${target.station.name}-${params.id}.json`,
        bytes,
      });
    },
  );

  app.get(
    `${BACKUP_PATH}/diff`,
    operation("read", {
      operationId: "compareBackups",
      summary: "Where a backup differs from an earlier one",
      params: BackupParams,
      querystring: closed({
        against: Type.Optional(name("The id of the backup to compare with. Default: the one before.")),
      }),
      response: { 200: ComparisonView },
    }),
    ({ params, query }) => backups.compare(targetOf(params), params.id, query.against),
  );

  app.post(
    `${BACKUP_PATH}/restore`,
    operation("program", {
      operationId: "restoreBackup",
      summary: "Restore a station's memory from a kept backup",
      params: BackupParams,
      headers: ChangeHeaders,
      body: closed(
        {
          confirm: Confirm,
          restart: Type.Boolean({
            description:
              "Whether the machine may run again afterwards, if it was running. It has no default. A PLC-4 is always left stopped.",
          }),
        },
        { examples: [{ confirm: "press", restart: false }] },
      ),
      response: { 202: JobView },
    }),
    (request, reply) =>
      change(context, request, reply, () => {
        const target = targetOf(request.params);
        return async (caller) =>
          accepted(reply, await backups.restore(target, request.params.id, request.body, caller));
      }),
  );
};
