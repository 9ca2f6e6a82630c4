import { createRequire } from "node:module";
import { join } from "node:path";
import type { FastifyInstance, RouteOptions } from "fastify";
import { stringify } from "yaml";
import { makePublic } from "../access/access.js";
import { sendFile } from "../responses/files.js";
import { docsPage, INITIALIZER } from "./page.js";

declare module "fastify" {
  /** What a route says of itself in the OpenAPI document. */
  interface FastifySchema {
    tags?: readonly string[];
    operationId?: string;
    summary?: string;
    description?: string;
    /** Leaves the route out of the document. */
    hide?: boolean;
  }
}

/** Only the files of Swagger UI are used. The plugin that holds them would slow the start. */
const VIEWER_FOLDER = join(createRequire(import.meta.url).resolve("@fastify/swagger-ui"), "../static");
const VIEWER_FILES = ["swagger-ui.css", "swagger-ui-bundle.js"];

const hidden = { schema: { hide: true } };

/** Serves /openapi.json and /docs, which describe every route that is added afterwards. */
export async function describeApi(app: FastifyInstance): Promise<void> {
  const routes: RouteOptions[] = [];
  app.addHook("onRoute", (route) => void routes.push(route));

  // Most gateways are never asked for the document, so it is made on the first request.
  let made: Promise<object> | undefined;
  const document = (): Promise<object> =>
    (made ??= import("./document.js").then(({ openApiDocument }) => openApiDocument(routes)));

  await app.register(async (scope) => {
    makePublic(scope);
    scope.get("/openapi.json", hidden, document);
    const fromDocsFolder = async (): Promise<object> => ({ ...(await document()), servers: [{ url: ".." }] });
    scope.get("/docs/json", hidden, fromDocsFolder);
    let yaml: string | undefined;
    scope.get("/docs/yaml", hidden, async (_request, reply) => {
      yaml ??= stringify(await fromDocsFolder(), { aliasDuplicateObjects: false });
      return reply.type("application/x-yaml").send(yaml);
    });

    // Every link is relative, so that the page works behind a proxy that adds a prefix to the path.
    scope.get("/docs", hidden, (_request, reply) =>
      reply.type("text/html; charset=utf-8").send(docsPage("./")),
    );
    scope.get("/docs/", hidden, (_request, reply) =>
      reply.type("text/html; charset=utf-8").send(docsPage("../")),
    );
    scope.get("/docs/static/index.html", hidden, (_request, reply) => reply.redirect("../"));
    scope.get("/docs/static/swagger-initializer.js", hidden, (_request, reply) =>
      reply.type("text/javascript; charset=utf-8").send(INITIALIZER),
    );
    for (const name of VIEWER_FILES) {
      scope.get(`/docs/static/${name}`, hidden, (_request, reply) => sendFile(reply, VIEWER_FOLDER, name));
    }
  });
}
