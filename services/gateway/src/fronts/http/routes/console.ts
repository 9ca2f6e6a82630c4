import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Problem } from "../../../core/problem.js";
import { makePublic } from "../access/access.js";
import type { Routes } from "../context.js";
import { sendFile } from "../responses/files.js";

/** The console's files are beside the bundle. A gateway that runs from source finds them in dist. */
const FOLDERS = ["console/", "../../../../../../dist/console/"];

const HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "x-frame-options": "DENY",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
};

/** The console's files hold nothing about the plant, so they are public. The page asks for a key itself. */
export const consoleRoutes: Routes = async (app) => {
  makePublic(app);
  const root = FOLDERS.map((place) => fileURLToPath(new URL(place, import.meta.url))).find(existsSync);
  if (!root) {
    app.get("/", { schema: { hide: true } }, () => {
      throw new Problem("console-not-built", "The console is not built. Run `npm run build`.");
    });
    return;
  }
  app.addHook("onRequest", async (_request, reply) => void reply.headers(HEADERS));
  // Each file gets its own route, because a wildcard would answer for the API's unknown routes too.
  for (const name of ["", ...readdirSync(root)]) {
    app.get(`/${name}`, { schema: { hide: true } }, (_request, reply) =>
      sendFile(reply, root, name || "index.html"),
    );
  }
};
