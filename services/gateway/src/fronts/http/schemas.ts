// The shapes that HTTP routes and WebSocket messages share.
import { AS_TYPES, MAX_COUNT } from "@kf2/addressing";
import * as Type from "typebox";
import { Optional, type TProperties } from "typebox";
import { MAX_ITEMS, MAX_NAME_LENGTH } from "../../core/limits.js";
import { ErrorView, OUTCOMES } from "../../core/problem.js";

/** An object that takes no other fields, so that a misspelled field is refused instead of being ignored. */
export function closed<Properties extends TProperties>(
  properties: Properties,
  options: Type.TObjectOptions = {},
): Type.TObject<Properties> {
  return Type.Object(properties, { ...options, additionalProperties: false });
}

export function name(description: string, example?: string): Type.TString {
  return Type.String({
    description,
    minLength: 1,
    maxLength: MAX_NAME_LENGTH,
    ...(example && { examples: [example] }),
  });
}

export function items<Item extends Type.TSchema>(item: Item): Type.TArray<Item> {
  return Type.Array(item, { maxItems: MAX_ITEMS });
}

export const Count = Type.Integer({
  minimum: 1,
  maximum: MAX_COUNT,
  description: "Consecutive elements. With it, the value is an array.",
});
export const As = Type.Enum(AS_TYPES, { description: "Takes the words as another type." });
export const MaxAgeMs = Type.Integer({
  minimum: 0,
  maximum: 86_400_000,
  description:
    "How old a cached value may be. Default 0: it comes from a command sent after this request arrived.",
});
export const AnyValue = Type.Unknown({
  description: "A number, boolean, string, object of members, or an array of them.",
});
export const Outcome = Type.Enum(OUTCOMES, {
  title: "Outcome",
  description:
    "not-sent and refused: nothing changed. unknown: it may have been carried out; read back before you repeat it.",
});

export const Committed = Type.Union([Type.Boolean(), Type.Literal("unknown")], {
  title: "Committed",
  description:
    "Whether `commit` was written. It is unknown if a reply was lost, or if only a part of it was written.",
});

export const Item = closed(
  {
    port: Optional(name("With station and address, in place of tag.", "line1")),
    station: Optional(
      Type.Unsafe<string | number>({
        type: ["string", "integer"],
        maxLength: MAX_NAME_LENGTH,
        description: "A name, an octal number, or local.",
      }),
    ),
    address: Optional(name("In the notation of the station's family.", "N7:0")),
    count: Optional(Count),
    as: Optional(As),
    tag: Optional(name("A tag's name, in place of all the other fields.")),
  },
  { title: "Item", description: "A tag, or an address with its port and station." },
);

export { ErrorView };

export const ReadResult = Type.Object(
  {
    tag: Optional(Type.String()),
    address: Type.String(),
    value: Optional(AnyValue),
    units: Optional(Type.String()),
    quality: Type.Enum(["good", "bad"]),
    timestamp: Optional(Type.String({ description: "When the reply arrived, in ISO 8601." })),
    error: Optional(ErrorView),
  },
  { title: "ReadResult", description: "A value and when it was read, or why there is none." },
);

/** A place in the journal. An id is never a mere number. */
export function after(description: string): Type.TUnion<[Type.TInteger, Type.TString]> {
  return Type.Union(
    [
      Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER }),
      Type.String({ pattern: "^(?!\\d+$)\\w[\\w-]{3,63}$" }),
    ],
    { description },
  );
}

export const JournalEntry = Type.Object(
  {
    seq: Type.Integer(),
    id: Type.String({
      description:
        "Permanent. Unlike a seq, it is not given again after the journal has been restored from a copy.",
    }),
    type: Type.String({ description: "write, message, mode, transfer, command, config, program or recipe." }),
    timestamp: Type.String(),
    port: Type.String(),
    station: Optional(Type.String({ description: "Where it went; of a message, who sent it." })),
    address: Optional(Type.String()),
    value: Optional(AnyValue),
    key: Optional(Type.String({ description: "The name of the caller's API key." })),
    outcome: Type.String(),
  },
  {
    title: "JournalEntry",
    description: "One recorded change. Further members depend on its type.",
    additionalProperties: true,
  },
);
