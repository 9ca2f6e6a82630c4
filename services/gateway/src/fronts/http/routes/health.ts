import * as Type from "typebox";
import { ROLES } from "../../../config/index.js";
import { ErrorView, Problem } from "../../../core/problem.js";
import { VERSION } from "../../../core/version.js";
import { roleOf } from "../access/access.js";
import { operationsIn, type Routes } from "../context.js";

const operation = operationsIn("Operations");
const response = {
  200: Type.Object({ status: Type.String() }, { title: "Health", description: "The check passed." }),
};

export const healthRoutes: Routes = async (app, { plant, journal }) => {
  app.get(
    "/healthz",
    operation("public", { operationId: "getHealth", summary: "The process is alive", response }),
    () => ({ status: "ok" }),
  );

  app.get(
    "/readyz",
    operation("public", {
      operationId: "getReadiness",
      summary: "Every port is up or would dial on demand, and the journal works",
      response,
    }),
    () => {
      // This route is public, so it counts the ports and does not name them.
      const down = plant.ports.filter(({ state }) => !["up", "idle"].includes(state.status)).length;
      if (down > 0) {
        throw new Problem(
          "port-down",
          `${down} of ${plant.ports.length} ports are not up. /v1/ports says why.`,
        );
      }
      const { fault } = journal;
      if (fault)
        throw new Problem(fault.code, "The journal cannot record, so writes are refused. See the log.");
      return { status: "ready" };
    },
  );

  app.get(
    "/v1/session",
    operation("read", {
      operationId: "getSession",
      summary: "The caller's key name and role, and the gateway's version",
      response: {
        200: Type.Object(
          {
            key: Type.Optional(Type.String()),
            role: Type.Enum(ROLES),
            version: Type.String(),
            journalFault: Type.Optional(ErrorView),
          },
          {
            description:
              "Who the caller is. `key` is absent on a gateway without keys. While there is a `journalFault`, the journal cannot record and writes are refused.",
          },
        ),
      },
    }),
    (request) => {
      const { fault } = journal;
      const journalFault = fault && { code: fault.code, detail: fault.message };
      return { key: request.apiKey?.name, role: roleOf(request), version: VERSION, journalFault };
    },
  );
};
