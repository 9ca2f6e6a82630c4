import { generateKeyPairSync } from "node:crypto";
import { join } from "node:path";
import { Client } from "@kf2/client";
import { startOpcUa } from "@kf2/opcua";
import {
  AttributeIds,
  OPCUACertificateManager,
  OPCUAClient,
  TimestampsToReturn,
  UserTokenType,
} from "node-opcua";
import { expect, onTestFinished } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { eventually } from "../../gateway/test/support/gateway.js";

/** The server's own namespace is 1, so ours is 2. */
export const idOf = (name) => `ns=2;s=${name}`;

const privateKeys = new Map<string, string>();

/** Making a key is slow, so each owner keeps one for all tests. The test of `kf2 opcua` starts without any. */
function folderWithKeyOf(owner: string) {
  if (!privateKeys.has(owner)) {
    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    privateKeys.set(owner, privateKey.export({ type: "pkcs8", format: "pem" }));
  }
  return folderWith({ "pki/own/private/private_key.pem": privateKeys.get(owner) });
}

export async function openServer(gatewayUrl, { key, dataDir = folderWithKeyOf("server"), ...options } = {}) {
  const logs = [];
  const log = { info: (line) => logs.push(line), warn: (line) => logs.push(line) };
  const gateway = new Client({ url: gatewayUrl, key });
  const server = await startOpcUa({ gateway, host: "127.0.0.1", port: 0, dataDir, log, ...options });
  onTestFinished(() => server.close());
  return { endpoint: server.url, dataDir, logs, server };
}

/** A real client with a certificate of its own. It can connect any number of times. */
export function uaUser(owner = "user") {
  const rootFolder = join(folderWithKeyOf(owner), "pki");
  const manager = new OPCUACertificateManager({ rootFolder, automaticallyAcceptUnknownCertificate: true });
  return async function connect(endpoint, { name, key, ...security } = {}) {
    const client = OPCUAClient.create({
      clientCertificateManager: manager,
      connectionStrategy: { maxRetry: 0 },
      requestedSessionTimeout: 180_000,
      ...security,
    });
    onTestFinished(() => client.disconnect());
    await client.connect(endpoint);
    const identity = name ? { type: UserTokenType.UserName, userName: name, password: key } : undefined;
    return { client, ...helpersFor(await client.createSession(identity)) };
  };
}

const plain = ({ statusCode, value }) => {
  if (!statusCode.isGood()) return statusCode.name;
  return ArrayBuffer.isView(value.value) ? [...value.value] : value.value;
};

function helpersFor(session) {
  let subscribing = null;
  return {
    session,
    /** Each value, or the name of its status if that is not Good. */
    async read(names, attribute = "Value", maxAge = 0) {
      const nodes = names.map((name) => ({ nodeId: idOf(name), attributeId: AttributeIds[attribute] }));
      return (await session.read(nodes, maxAge)).map(plain);
    },
    /** Takes [name, dataType, value] for each node, and gives the names of the statuses. */
    async write(...writes) {
      const nodes = writes.map(([name, dataType, value]) => ({
        nodeId: idOf(name),
        attributeId: AttributeIds.Value,
        value: { value: { dataType, value, arrayType: Array.isArray(value) ? "Array" : "Scalar" } },
      }));
      return (await session.write(nodes)).map(({ name }) => name);
    },
    async children(nodeId) {
      const { references } = await session.browse(nodeId);
      return references.map(({ browseName }) => browseName.name);
    },
    async monitor(name, samplingInterval = 50, { filter, indexRange, attribute = "Value" } = {}) {
      subscribing ??= session.createSubscription2({
        requestedPublishingInterval: 50,
        requestedLifetimeCount: 3000,
        publishingEnabled: true,
      });
      const item = await (await subscribing).monitor(
        { nodeId: idOf(name), attributeId: AttributeIds[attribute], indexRange },
        { samplingInterval, queueSize: 10, filter },
        TimestampsToReturn.Both,
      );
      const seen = [];
      item.on("changed", (value) => seen.push(plain(value)));
      return { item, seen, shows: (expected) => eventually(() => expect(seen.at(-1)).toEqual(expected)) };
    },
  };
}
