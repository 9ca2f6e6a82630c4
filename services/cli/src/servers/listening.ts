import { CliError } from "../exit.js";

const NO_SUCH_ADDRESS = "this machine has no such address. Correct the host";
const FAULTS: Record<string, string> = {
  EADDRINUSE: "another program is using it. Stop that one, or choose another port",
  EACCES: "this user may not use that port. Choose one above 1023",
  EADDRNOTAVAIL: NO_SUCH_ADDRESS,
  ENOTFOUND: NO_SUCH_ADDRESS,
};

/** A rejection handler that puts a failure to listen into words. */
export function explainListening({ host, port }: { host: string; port: number }): (error: unknown) => never {
  return (error) => {
    const { syscall, code = "" } = error as NodeJS.ErrnoException;
    const fault = (syscall === "listen" || syscall === "getaddrinfo") && FAULTS[code];
    throw fault ? new CliError(`Cannot listen on ${host}:${port}: ${fault}.`) : error;
  };
}
