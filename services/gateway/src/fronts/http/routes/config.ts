import * as Type from "typebox";
import { MAX_CHANGES_LISTED } from "../../../core/reload/reloader.js";
import { operationsIn, type Routes } from "../context.js";

const operation = operationsIn("Operations");
const keys = (description: string): Type.TArray<Type.TString> => Type.Array(Type.String(), { description });
const needsRestart = keys("Settings that a reload has read, and that only a restart will apply.");

const ConfigStatus = Type.Object(
  {
    file: Type.Optional(Type.String({ description: "Absent if the gateway was not started from a file." })),
    loadedAt: Type.String(),
    changedOnDisk: keys("The config, tag files and certificates that have changed since they were loaded."),
    needsRestart,
  },
  { title: "ConfigStatus", description: "How the config on the disk differs from the one that is running." },
);

const ReloadReport = Type.Object(
  {
    changes: Type.Array(
      Type.Object({
        key: Type.String({ examples: ["ports.line1.stations.press.writable"] }),
        change: Type.Enum(["added", "removed", "changed"]),
      }),
      { description: `The first ${MAX_CHANGES_LISTED}.` },
    ),
    total: Type.Integer({ description: "How many changes there are." }),
    needsRestart,
    warnings: keys("Settings that are valid, and probably do not do what was meant."),
  },
  { title: "ReloadReport", description: "The new config is in force." },
);

export const configRoutes: Routes = async (app, { reloader }) => {
  app.get(
    "/v1/config",
    operation("read", {
      operationId: "getConfigStatus",
      summary: "Whether the config on the disk is the one that is running",
      response: { 200: ConfigStatus },
    }),
    () => reloader.status(),
  );

  app.post(
    "/v1/config/reload",
    operation("program", {
      operationId: "reloadConfig",
      summary: "Apply the config file again",
      description:
        "A config with any fault changes nothing. The answer is then 422, with each fault in `faults`.",
      response: { 200: ReloadReport },
    }),
    ({ apiKey }) => reloader.reload(apiKey?.name),
  );
};
