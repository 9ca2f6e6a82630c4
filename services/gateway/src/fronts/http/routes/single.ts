// Reads and writes of one address or tag. Unlike in a batch, a failure sets the response's status.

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

/** The options of a read. The signal is made only when a read has to wait, because making it would slow a cached read. */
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

/** A serializer that keeps the members in the order that the object has, and leaves none out. */
export function inGivenOrder(): (data: unknown) => string {
  return JSON.stringify;
}

/**
 * Returns a function that reads one value. Requests that arrive together wait for one shared promise, and then go
 * through each stage together. Under load, that takes less CPU time than one whole request after another.
 */
export function singleReader(): (place: Place, options: ReadOptions) => Promise<ReadResult> {
  let allParsed: Promise<void> | undefined;
  return async (place, options) => {
    allParsed ??= setImmediate().then(() => {
      allParsed = undefined;
    });
    await allParsed;
    const target = readTarget(place);
    const [reading] = await readSingle(target, options);
    try {
      return goodResult(target, reading as Reading);
    } catch (error) {
      const { address } = target.selection;
      throw problemAt(address, error).with({ members: { address, quality: "bad" } });
    }
  };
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
