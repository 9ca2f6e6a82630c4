// Reading and writing one address or tag, where a failure is the response's status.

import { setImmediate } from "node:timers/promises";
import type { Reading, ReadOptions } from "@kf2/highway";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as Type from "typebox";
import { writeTarget } from "../../../core/changes/write-targets.js";
import type { WriteReport } from "../../../core/changes/writes.js";
import type { Item, Place } from "../../../core/plant/plant.js";
import { goodResult, type ReadResult, readSingle, readTarget } from "../../../core/plant/reads.js";
import { problemAt } from "../../../core/problem.js";
import { change, whileConnected } from "../changes/change.js";
import type { Context } from "../context.js";
import { AnyValue, closed, ErrorView, Outcome } from "../schemas.js";

export const ValueBody = closed({ value: AnyValue }, { title: "WriteValue", examples: [{ value: 200 }] });

export const WriteResult = Type.Object(
  {
    tag: Type.Optional(Type.String()),
    address: Type.String(),
    outcome: Outcome,
    elements: Type.Integer({ description: "How many of the values are certainly written." }),
    error: Type.Optional(ErrorView),
  },
  { title: "WriteResult", description: "What became of the write." },
);

/** The signal is made only for a read that has to wait: it would cost a cached one a good part of its time. */
export class HttpReadOptions implements ReadOptions {
  private made: AbortSignal | undefined;

  constructor(
    private readonly reply: FastifyReply,
    readonly maxAgeMs: number | undefined,
  ) {}

  get signal(): AbortSignal {
    this.made ??= whileConnected(this.reply);
    return this.made;
  }
}

/** The usual serializer moves required members to the front, and so `quality` ahead of `value`. */
export function inGivenOrder(): (data: unknown) => string {
  return JSON.stringify;
}

export async function readOne(place: Place, options: ReadOptions): Promise<ReadResult> {
  await gather();
  const target = readTarget(place);
  const [reading] = await readSingle(target, options);
  try {
    return goodResult(target, reading as Reading);
  } catch (error) {
    const { address } = target.selection;
    throw problemAt(address, error).with({ members: { address, quality: "bad" } });
  }
}

export function writeOne(
  context: Pick<Context, "plant" | "journal" | "writes">,
  item: Item,
  request: FastifyRequest<{ Body: { value: unknown } }>,
  reply: FastifyReply,
): Promise<void> {
  return change(context, request, reply, () => {
    const target = writeTarget(context.plant.place(item), request.body.value);
    return async (caller) => {
      const { reports } = await context.writes.writeAll([target], caller);
      const { problem, ...report } = reports[0] as WriteReport;
      if (problem) throw problem.with({ members: report });
      return report;
    };
  });
}

let gathering: Promise<void> | undefined;

/**
 * Resolves once the requests that arrived with this one have been parsed too. They then go through each
 * stage together, which under load takes less CPU time than one whole request after another.
 */
function gather(): Promise<void> {
  gathering ??= setImmediate().then(() => {
    gathering = undefined;
  });
  return gathering;
}
