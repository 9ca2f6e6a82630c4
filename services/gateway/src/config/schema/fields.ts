import { LONGEST_INTERVAL_MS } from "@kf2/tag-files";
import type { Static, TObject, TProperties, TSchema } from "typebox";
import * as Type from "typebox";

/** The longest time that a config may give is a week, because Node's timers cannot run much past three weeks. */
const LONGEST_MS = LONGEST_INTERVAL_MS;

export function section<Properties extends TProperties>(
  description: string,
  properties: Properties,
): TObject<Properties> {
  return Type.Object(properties, { description, additionalProperties: false });
}

export function named<Item extends TSchema>(
  description: string,
  item: Item,
  minProperties = 0,
): Type.TUnsafe<Record<string, Static<Item>>> {
  return Type.Unsafe({ type: "object", description, additionalProperties: item, minProperties });
}

/** A section that has one of several forms, which its `type` tells apart. */
export function oneOf<Branch extends TObject>(
  description: string,
  branches: Branch[],
): Type.TUnsafe<Static<Branch>> {
  return Type.Unsafe({
    type: "object",
    description,
    discriminator: { propertyName: "type" },
    oneOf: branches,
  });
}

export function text(description: string, fallback?: string): Type.TString {
  return Type.String({ description, minLength: 1, default: fallback });
}

/** Text that may be typed without quotes though it is all digits. It is still read as typed, zeros and all. */
export function digits(description: string): Type.TUnsafe<string | number> {
  return Type.Unsafe({ type: ["string", "integer"], description });
}

export function whole(
  description: string,
  minimum: number,
  maximum: number,
  fallback?: number,
): Type.TInteger {
  return Type.Integer({ description, minimum, maximum, default: fallback });
}

export function choice<const Choice extends string>(
  description: string,
  choices: readonly Choice[],
  fallback?: NoInfer<Choice>,
): Type.TUnsafe<Choice> {
  return Type.Unsafe({ description, enum: choices, default: fallback });
}

export function optionalMs(
  description: string,
  fallback?: number,
  minimum = 1,
): Type.TOptional<Type.TInteger> {
  return Type.Optional(whole(description, minimum, LONGEST_MS, fallback));
}

export function optionalFlag(description: string): Type.TOptional<Type.TBoolean> {
  return Type.Optional(Type.Boolean({ description, default: false }));
}

/** The longest name that a config or a request may hold. */
export { MAX_NAME_LENGTH } from "@kf2/tag-files";

export const ROLES = ["read", "write", "program"] as const;
