import { type Closable, type GatewayError, NoAnswerError } from "@kf2/client";
import { CliError, EXIT, stopSignal } from "../exit.js";

/**
 * Keeps a stream open until Ctrl+C, or until nobody reads the output any more. It ends with a failure at the
 * first break and does not reconnect, because a script must learn that some output is missing.
 */
export async function followStream(open: (fail: (error: GatewayError) => void) => Closable): Promise<void> {
  let stream: Closable | undefined;
  await new Promise<void>((resolve, reject) => {
    stopSignal().addEventListener("abort", () => resolve());
    process.stdout.once("error", () => resolve());
    stream = open((error) => {
      stream?.close();
      const isLost = error instanceof NoAnswerError && error.mayHaveArrived;
      reject(isLost ? new CliError(`${error.message} What is shown is stale.`, EXIT.unreachable) : error);
    });
  }).finally(() => stream?.close());
}
