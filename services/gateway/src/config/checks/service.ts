import { BlockList, isIP } from "node:net";
import { resolve } from "node:path";
import { readTextFile } from "@kf2/tag-files";
import type { Faults, Path } from "../faults.js";
import type { ConfigInput } from "../schema/config.js";
import type { Draft } from "../validate.js";

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export function isLoopback(host: string): boolean {
  const version = isIP(host);
  return version === 0
    ? host.toLowerCase() === "localhost"
    : LOOPBACK.check(host, version === 4 ? "ipv4" : "ipv6");
}

/** MQTT allows no text of more than 65,535 bytes. This leaves a prefix room for the rest of its topic. */
const MAX_MQTT_BYTES = { prefix: 64_000, username: 65_535, password: 65_535, clientId: 65_535 };

/** A broker closes the connection, without a reason, on a topic or a name with one of these characters. */
function isMqttText(text: string): boolean {
  return !/[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(text);
}

function checkMqtt(mqtt: NonNullable<Draft<ConfigInput>["mqtt"]>, faults: Faults): void {
  const { url, username, password } = mqtt;
  if (url !== undefined && !(/^(mqtt|ws)s?:\/\/[^/]/.test(url) && URL.canParse(url))) {
    faults.at(
      ["mqtt", "url"],
      "Not a broker's URL. Give one such as mqtt://127.0.0.1:1883; mqtts, ws and wss work too.",
    );
  } else if (url !== undefined && password !== undefined && !username && !new URL(url).username) {
    faults.at(
      ["mqtt", "username"],
      "Missing. MQTT cannot send a password without a user name. Add one, or remove the password.",
    );
  }
  for (const key of ["prefix", "username", "password", "clientId"] as const) {
    const text = mqtt[key] ?? "";
    if (Buffer.byteLength(text) > MAX_MQTT_BYTES[key]) {
      faults.at(["mqtt", key], `Too long for MQTT. Use at most ${MAX_MQTT_BYTES[key]} bytes.`);
    } else if (key !== "password" && !isMqttText(text)) {
      faults.at(
        ["mqtt", key],
        "Has a control character or another that brokers refuse. It may be invisible, so retype the value.",
      );
    }
  }
}

/** Checks `http`, `apiKeys` and `mqtt`. No fault may show a key, a password or a broker's URL. */
export function checkService(
  { http = {}, apiKeys = [], mqtt }: Draft<ConfigInput>,
  baseDir: string,
  faults: Faults,
): void {
  if (http.host !== undefined && !isLoopback(http.host) && apiKeys.length === 0 && !faults.has(["apiKeys"])) {
    faults.at(
      ["http", "host"],
      `Anyone who can reach ${http.host} could use the gateway, because there are no apiKeys. Add some, or listen on 127.0.0.1.`,
    );
  }
  for (const member of ["name", "key"] as const) {
    faults.rejectRepeats(
      apiKeys.map((apiKey, index) => ({
        path: ["apiKeys", index, member],
        identity: apiKey?.[member],
        index,
      })),
      ({ index }) => `The same as in apiKeys[${index}]. Give each client its own ${member}.`,
    );
  }
  http.allowedOrigins?.forEach((origin, index) => {
    if (origin === undefined || (/^https?:\/\/[^/*?#@]+\/?$/i.test(origin) && URL.canParse(origin))) return;
    faults.at(
      ["http", "allowedOrigins", index],
      "Not an origin. Give one such as https://mes.example.com:8443, with no path and no *.",
    );
  });
  if (mqtt) checkMqtt(mqtt, faults);

  const checkPem = (path: Path, file: string | undefined): void => {
    if (file === undefined) return;
    if (file.includes("-----BEGIN")) faults.at(path, "Give the path of a PEM file, not its contents.");
    else if (
      faults.attempt(path, () => readTextFile(resolve(baseDir, file)))?.includes("-----BEGIN") === false
    ) {
      faults.at(path, `${file} is not a PEM file. Convert it with openssl.`);
    }
  };
  checkPem(["http", "tls", "cert"], http.tls?.cert);
  checkPem(["http", "tls", "key"], http.tls?.key);
  checkPem(["mqtt", "ca"], mqtt?.ca);
}
