import { X509Certificate } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MessageSecurityMode, SecurityPolicy } from "node-opcua";
import { expect, test } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { succeed } from "../../../test/support/process.js";
import { item, openPlant } from "../../gateway/test/support/gateway.js";
import { openServer, uaUser } from "./support.js";

const tags = { count: item("N7:0") };

const OPENSSL_CONFIG = `
[ca]
default_ca = plant
[plant]
database = index.txt
default_md = sha256
default_crl_days = 30
[authority]
basicConstraints = critical, CA:TRUE
keyUsage = critical, keyCertSign, cRLSign
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid
[client]
basicConstraints = critical, CA:FALSE
keyUsage = critical, digitalSignature, nonRepudiation, keyEncipherment, dataEncipherment
extendedKeyUsage = clientAuth, serverAuth
subjectAltName = URI:urn:example:mes
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid
[req]
distinguished_name = names
[names]
`;

/** A plant's certificate authority, run with openssl, and a secure server that knows nothing of it yet. */
async function openPlantWithCa() {
  const cwd = folderWith({ "openssl.cnf": OPENSSL_CONFIG, "index.txt": "" });
  const openssl = (line) => succeed("openssl", `${line} -config openssl.cnf`.split(" "), { cwd });
  const { endpoint, dataDir, logs } = await openServer((await openPlant({ tags })).url, { secure: true });
  const pki = (...path) => join(dataDir, "pki", ...path);
  const user = uaUser();
  const connect = (name) =>
    user(endpoint, {
      securityMode: MessageSecurityMode.SignAndEncrypt,
      securityPolicy: SecurityPolicy.Basic256Sha256,
      applicationUri: "urn:example:mes",
      certificateFile: join(cwd, `${name}.pem`),
      privateKeyFile: join(cwd, `${name}.key`),
    });
  return {
    cwd,
    pki,
    openssl,
    issue(name, kind, ca) {
      const signer = ca ? ` -CA ${ca}.pem -CAkey ${ca}.key` : "";
      const files = `-keyout ${name}.key -out ${name}.pem`;
      return openssl(
        `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name} -extensions ${kind} ${files}${signer}`,
      );
    },
    makeCrl: (ca) => openssl(`ca -gencrl -cert ${ca}.pem -keyfile ${ca}.key -out ${ca}.crl`),
    install: (file, folder) => copyFileSync(join(cwd, file), pki(folder, file)),
    trustRejected() {
      const files = readdirSync(pki("rejected"));
      expect(files).toHaveLength(1);
      renameSync(pki("rejected", files[0]), pki("trusted/certs", files[0]));
    },
    async expectRefused(name, reason) {
      await expect(connect(name)).rejects.toThrow();
      expect(logs.at(-1)).toContain(`"CN=${name}"`);
      expect(logs.at(-1)).toContain(reason);
    },
    expectAccepted: async (name) => expect(await (await connect(name)).read(["count"])).toEqual([0]),
  };
}

test("the manual's steps admit a client that a CA has signed, and the log names each thing that is missing", async () => {
  const { pki, openssl, issue, makeCrl, install, trustRejected, expectRefused, expectAccepted } =
    await openPlantWithCa();
  await issue("root", "authority");
  await Promise.all([issue("mes", "client", "root"), issue("other", "client", "root"), makeCrl("root")]);

  await expectRefused("mes", `its CA, "CN=root", is missing. Copy it to ${pki("issuers/certs")}`);
  install("root.pem", "issuers/certs");
  await expectRefused("mes", `(CRL) of its CA, "CN=root", is missing. Copy it to ${pki("issuers/crl")}`);
  install("root.crl", "issuers/crl");
  await expectRefused("mes", `move it from ${pki("rejected")} to ${pki("trusted/certs")}`);
  trustRejected();
  await expectAccepted("mes");
  await expectRefused("other", "It is not trusted.");

  renameSync(pki("issuers/certs/root.pem"), pki("trusted/certs/root.pem"));
  await expectAccepted("other");

  await openssl("ca -revoke mes.pem -cert root.pem -keyfile root.key");
  await makeCrl("root");
  install("root.crl", "issuers/crl");
  await expectRefused("mes", "has revoked it");
  await expectAccepted("other");
});

test("the steps work in any order, with an intermediate CA that the client sends along, and with DER files", async () => {
  const { cwd, issue, makeCrl, install, trustRejected, expectRefused, expectAccepted } =
    await openPlantWithCa();
  await issue("root", "authority");
  await issue("site", "authority", "root");
  await Promise.all([issue("mes", "client", "site"), makeCrl("root"), makeCrl("site")]);
  const text = (file) => readFileSync(join(cwd, file), "utf8");
  writeFileSync(join(cwd, "mes.pem"), text("mes.pem") + text("site.pem"));
  await succeed("openssl", "x509 -in root.pem -outform der -out root.der".split(" "), { cwd });
  await succeed("openssl", "crl -in root.crl -outform der -out root-der.crl".split(" "), { cwd });

  await expectRefused("mes", "and of every CA above it");
  trustRejected();
  install("root.der", "issuers/certs");
  install("site.pem", "issuers/certs");
  await expectRefused("mes", '(CRL) of a CA above "CN=site" is missing');
  install("root-der.crl", "issuers/crl");
  await expectRefused("mes", '(CRL) of its CA, "CN=site", is missing');
  install("site.crl", "issuers/crl");
  await expectAccepted("mes");
});

test("the server's certificate has every host name, and the log says when an older one lacks any", async () => {
  const { url } = await openPlant({ tags });
  const first = await openServer(url, { hostnames: ["gateway.test"] });
  const { dataDir } = first;
  const file = join(dataDir, "pki/own/certs/certificate.pem");
  const names = () => new X509Certificate(readFileSync(file)).subjectAltName.split(", ");
  expect(names()).toContain("DNS:gateway.test");
  await first.server.close();

  const hostnames = ["192.0.2.10", "gateway.test", "plant.test"];
  const second = await openServer(url, { dataDir, hostnames });
  expect(second.logs).toContainEqual(expect.stringContaining("does not name plant.test, 192.0.2.10"));
  await second.server.close();

  rmSync(file);
  const third = await openServer(url, { dataDir, hostnames });
  expect(names()).toEqual(
    expect.arrayContaining(["IP Address:192.0.2.10", "DNS:gateway.test", "DNS:plant.test"]),
  );
  expect(third.logs.join()).not.toContain("does not name");
  const { client } = await uaUser()(third.endpoint.replace("192.0.2.10", "127.0.0.1"), {
    endpointMustExist: false,
  });
  const endpoints = (await client.getEndpoints()).map(
    (one) => `${one.endpointUrl} ${one.securityMode} ${one.securityPolicyUri}`,
  );
  expect(new Set(endpoints).size).toBe(endpoints.length);
});
