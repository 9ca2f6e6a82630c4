import {
  type CounterBlock,
  commands,
  decodeCounters,
  decodeStatus,
  type Network,
  planCounterRead,
  type StationStatus,
} from "@kf2/pccc-commands";
import { HighwayError } from "../errors.js";
import type { Node, RunOptions } from "../stations/node.js";

export interface CounterOptions extends RunOptions {
  /** The network that the module is on, since some serve either without saying which. */
  readonly network?: Network | undefined;
  /** Without `network`, such a module's counters are named for this one, with no causes. The default is Data Highway. */
  readonly likelyNetwork?: Network | undefined;
}

/** Decodes within the transaction, so that a block too short for its type is a malformed reply like any other. */
const checkedStatus: typeof commands.diagnosticStatus = {
  ...commands.diagnosticStatus,
  decodeReply(body, request) {
    const reply = commands.diagnosticStatus.decodeReply(body, request);
    decodeStatus(reply.data);
    return reply;
  },
};

/** Reads what kind of station this is, and the state that it is in. */
export async function readStatus(node: Node, options: RunOptions = {}): Promise<StationStatus> {
  const { data } = await node.run(checkedStatus, {}, options);
  return decodeStatus(data);
}

/** Asks for the status first, because the block's address varies with the module's revision (DF1 manual 9-2). */
export async function readCounters(
  node: Node,
  { network, likelyNetwork, ...options }: CounterOptions = {},
): Promise<CounterBlock> {
  const status = await readStatus(node, options);
  const plan = planCounterRead(status, network, likelyNetwork);
  if (!plan) {
    const detail =
      `Station ${node.label} (${status.model}) does not say where its counters are. ` +
      "If its manual gives their address, use the diagnosticRead command.";
    throw new HighwayError("unsupported", detail);
  }
  const { data } = await node.run(
    commands.diagnosticRead,
    { address: plan.address, size: plan.size },
    options,
  );
  return decodeCounters(plan, data);
}

/** Resets a station's diagnostic counters. A configured station must be `programmable`. */
export async function resetCounters(node: Node, options: RunOptions = {}): Promise<void> {
  await node.run(commands.diagnosticCountersReset, {}, options);
}
