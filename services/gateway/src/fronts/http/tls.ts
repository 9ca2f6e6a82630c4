import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { ConfigError, type HttpConfig } from "../../config/index.js";

/** Throws a ConfigError, because OpenSSL's own message names neither the file nor the fix. */
export function loadCertificate(paths: NonNullable<HttpConfig["tls"]>): { cert: Buffer; key: Buffer } {
  const pair = { cert: readFileSync(paths.cert), key: readFileSync(paths.key) };
  try {
    createSecureContext(pair);
    return pair;
  } catch (error) {
    const message =
      `http.tls: ${paths.cert} and ${paths.key} cannot be used (${Object(error).reason ?? error}). ` +
      "Give a certificate and its own private key, without a passphrase.";
    throw new ConfigError([{ message }]);
  }
}
