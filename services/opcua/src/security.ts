import { X509Certificate } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  MessageSecurityMode,
  OPCUACertificateManager,
  type OPCUAServerOptions,
  SecurityPolicy,
  type StatusCode,
  type StatusCodeCallback,
  StatusCodes,
} from "node-opcua";
import type { Warn } from "./log.js";

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || /^127(\.\d+){3}$/.test(host);
}

type Chain = Buffer | Buffer[];

/** Anyone who can connect adds a file to the rejected folder, so only the newest are kept. */
const MAX_REJECTED = 100;

class TrustList extends OPCUACertificateManager {
  private lastCheck: Promise<unknown> = Promise.resolve();

  constructor(
    rootFolder: string,
    private readonly isStrict: boolean,
    private readonly warn: Warn,
  ) {
    super({ rootFolder, automaticallyAcceptUnknownCertificate: false, disableFileWatchers: true });
  }

  override checkCertificate(chain: Chain, callback?: StatusCodeCallback): Promise<StatusCode> {
    // On loopback none is stored as trusted, because that would still count once the server is on a network.
    const verdict = this.isStrict
      ? this.lastCheck.then(() => this.checkAfresh(chain)).catch((error) => this.refuseUnchecked(error))
      : Promise.resolve(StatusCodes.Good);
    this.lastCheck = verdict;
    if (callback) void verdict.then((statusCode) => callback(null, statusCode));
    return verdict;
  }

  /** The library's own watching of the folders misses a file that is moved from one to the other. */
  private async checkAfresh(chain: Chain): Promise<StatusCode> {
    const rejected = readdirSync(this.rejectedFolder).map((name) => join(this.rejectedFolder, name));
    const newestFirst = rejected.toSorted((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
    for (const file of newestFirst.slice(MAX_REJECTED - 1)) rmSync(file);
    await this.reloadCertificates();
    // The library's checkCertificate is not used. When a CA is missing, it moves a trusted certificate back to the
    // rejected folder, and puts the intermediate CAs there too, which bars every client that they have signed.
    const bytes = Buffer.concat([chain].flat());
    const verdict = await this.verifyCertificate(bytes, { acceptCertificateWithValidIssuerChain: true });
    if (verdict === "Good") return StatusCodes.Good;
    const { raw, subject, issuer, fingerprint, validFrom, validTo } = new X509Certificate(bytes);
    if ((await this.isCertificateTrusted(raw)) !== "Good") await this.rejectCertificate(raw);
    const reason = this.reasonFor(verdict, quoted(issuer), `${validFrom} to ${validTo}`);
    this.warn(`The client certificate ${quoted(subject)} (SHA-1 ${fingerprint}) is refused. ${reason}`);
    return StatusCodes[verdict];
  }

  private reasonFor(verdict: string, ca: string, validity: string): string {
    const { rejectedFolder, trustedFolder, issuersCertFolder, issuersCrlFolder } = this;
    const reasons: Record<string, string> = {
      BadCertificateUntrusted: `It is not trusted. If it is your client's, move it from ${rejectedFolder} to ${trustedFolder}, and leave no copy behind.`,
      BadCertificateChainIncomplete: `The certificate of its CA, ${ca}, is missing. Copy it to ${issuersCertFolder}.`,
      BadCertificateRevocationUnknown: `The revocation list (CRL) of its CA, ${ca}, is missing. Copy it to ${issuersCrlFolder}, even if the list is empty.`,
      BadCertificateIssuerRevocationUnknown: `The revocation list (CRL) of a CA above ${ca} is missing. Copy it to ${issuersCrlFolder}, even if the list is empty.`,
      BadCertificateRevoked: `Its CA, ${ca}, has revoked it. Give the client a new one.`,
      BadCertificateTimeInvalid: `It is valid only from ${validity}. Check this computer's clock, or give the client a new one.`,
      BadCertificateIssuerTimeInvalid: `The certificate of its CA, ${ca}, has expired or is not valid yet. Check this computer's clock, or put the CA's new certificate in ${issuersCertFolder}.`,
      BadSecurityChecksFailed: `Its chain of signatures does not hold. Copy the certificates of ${ca} and of every CA above it to ${issuersCertFolder}, and check that none of them is revoked or in ${rejectedFolder}.`,
    };
    return reasons[verdict] ?? `It cannot be used (${verdict}). Give the client a new one.`;
  }

  private refuseUnchecked(error: Error): StatusCode {
    this.warn(`A client certificate is refused, because it could not be checked: ${error.message}`);
    return StatusCodes.BadSecurityChecksFailed;
  }
}

/** The client chose this name, so it is kept short and on one line. */
function quoted(name = ""): string {
  return JSON.stringify(name.replaceAll("\n", ", ").slice(0, 200));
}

const POLICIES = [
  SecurityPolicy.Basic256Sha256,
  SecurityPolicy.Aes128_Sha256_RsaOaep,
  SecurityPolicy.Aes256_Sha256_RsaPss,
];

type Security = Required<
  Pick<
    OPCUAServerOptions,
    "securityPolicies" | "securityModes" | "serverCertificateManager" | "userCertificateManager"
  >
>;

/** A strict server has no endpoint without security, and accepts only the certificates in pki/trusted/certs. */
export function securityOptions(dataDir: string, isStrict: boolean, warn: Warn): Security {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const manager = new TrustList(resolve(dataDir, "pki"), isStrict, warn);
  const { None, Sign, SignAndEncrypt } = MessageSecurityMode;
  return {
    securityPolicies: isStrict ? POLICIES : [SecurityPolicy.None, ...POLICIES],
    securityModes: isStrict ? [Sign, SignAndEncrypt] : [None, Sign, SignAndEncrypt],
    serverCertificateManager: manager,
    // No login by certificate is accepted. Without this, node-opcua would make a folder in the user's home.
    userCertificateManager: manager,
  };
}
