import { X509Certificate } from "node:crypto";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { CHECKOUT, launch } from "../../../test/support/process.js";
import { uaUser } from "../../opcua/test/support.js";
import { onPress, plantAndUser } from "./helpers.js";

test("kf2 opcua serves the gateway's tags, keeps its certificate in its own folder, and stops on SIGTERM", async () => {
  const { start, press, cwd } = await plantAndUser({ tags: { count: onPress("N7:0") } });
  press.set("N7:0", 7);
  const server = start("opcua --port 0 --hostname 127.0.0.1 a.test --hostname b.test");
  const [endpoint] = await server.prints(/opc\.tcp:\/\/127\.0\.0\.1:\d+(?=\s)/);
  expect(await (await uaUser()(endpoint)).read(["count"])).toEqual([7]);
  expect(readdirSync(join(cwd, "kf2-opcua/pki/own/certs"))).toContain("certificate.pem");
  const certificate = new X509Certificate(readFileSync(join(cwd, "kf2-opcua/pki/own/certs/certificate.pem")));
  expect(certificate.subjectAltName.split(", ")).toEqual(
    expect.arrayContaining(["IP Address:127.0.0.1", "DNS:a.test", "DNS:b.test"]),
  );
  expect((await server.stop("SIGTERM")).code).toBe(0);
});

test("without node-opcua, it prints the line that installs the version that is tested", async () => {
  const modules = join(folderWith({}), "node_modules");
  for (const name of ["dist", "package.json"]) {
    cpSync(join(CHECKOUT, name), join(modules, "kf2-gateway", name), { recursive: true });
  }
  const manifestOf = (folder) => JSON.parse(readFileSync(join(CHECKOUT, folder, "package.json"), "utf8"));
  const version = manifestOf("services/opcua").devDependencies["node-opcua"];
  expect(manifestOf(".").peerDependencies["node-opcua"]).toBe(version);
  expect(
    await launch(join(modules, "kf2-gateway/dist/kf2.js"), ["opcua"], { env: { NODE_PATH: "" } }).ended,
  ).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`\nnpm install --global node-opcua@${version}\n`),
  });
});
