import type { IncomingHttpHeaders } from "node:http";
import { type Config, isLoopback } from "../../../config/index.js";
import { Problem } from "../../../core/problem.js";
import { rememberLast } from "../../../core/remember-last.js";

/**
 * Without keys, any web page that the user has open could reach a loopback gateway, directly or by DNS
 * rebinding. Host and Origin give such a page away. With keys, only a listed `allowedHosts` is enforced.
 */
export function originChecker({
  http,
  apiKeys,
}: Config): (headers: IncomingHttpHeaders) => Problem | undefined {
  const { allowedHosts, allowedOrigins } = http;
  const isOpen = apiKeys.length === 0;
  const isOwnHost = rememberLast((host: string): boolean => {
    const name = host.replace(/:\d+$/, "");
    return (
      allowedHosts.includes(host) ||
      allowedHosts.includes(name) ||
      isLoopback(name.replace(/^\[(.*)]$/, "$1"))
    );
  });
  return ({ host = "localhost", origin }) => {
    const ownHost = host.toLowerCase();
    if ((isOpen || allowedHosts.length > 0) && !isOwnHost(ownHost)) {
      const detail =
        "This gateway does not answer to that host name. Use localhost, or add the name to http.allowedHosts.";
      return new Problem("foreign-host", detail);
    }
    if (!isOpen || origin === undefined || allowedOrigins.includes(origin)) return undefined;
    if (origin.toLowerCase().replace(/^https?:\/\//, "") === ownHost) return undefined;
    const detail =
      "A web page from elsewhere may not use this gateway. Add its origin to http.allowedOrigins.";
    return new Problem("foreign-origin", detail);
  };
}
