import { concat } from "../bytes.js";
import { FieldError, ProtocolError } from "../errors.js";
import { type Field, wrongField } from "./field.js";
import { type Limits, limited, u8 } from "./scalars.js";

export type Fields = Record<string, Field<unknown>>;
type ValueOf<F> = F extends Field<infer T> ? T : never;
type OptionalKeys<F> = { [K in keyof F]: F[K] extends { optional: true } ? K : never }[keyof F];
type Flat<T> = { [K in keyof T]: T[K] };
/** The object that a set of fields stands for. */
export type Shape<F> = Flat<
  { [K in Exclude<keyof F, OptionalKeys<F>>]: ValueOf<F[K]> } & { [K in OptionalKeys<F>]?: ValueOf<F[K]> }
>;

/** Fields one after another, in the order written. */
export function record<F extends Fields>(fields: F): Field<Shape<F>> {
  const entries = Object.entries(fields);
  const keys = Object.keys(fields);
  const given = (value: object): [string, Field<unknown>, unknown][] => {
    const members: [string, Field<unknown>, unknown][] = [];
    for (const [key, field] of entries) {
      const member: unknown = Reflect.get(value, key);
      if (!field.optional || member !== undefined) members.push([key, field, member]);
    }
    return members;
  };
  return {
    encode: (value, name) =>
      concat(given(value).map(([key, field, member]) => field.encode(member, `${name}.${key}`))),
    decode(reader, name) {
      const value: Record<string, unknown> = {};
      for (const [key, field] of entries) {
        if (!field.optional || reader.remaining > 0) value[key] = field.decode(reader, `${name}.${key}`);
      }
      return value as Shape<F>;
    },
    fromJson(json, name, dialect) {
      if (typeof json !== "object" || json === null || Array.isArray(json)) {
        throw wrongField(name, "an object", json);
      }
      const stray = Object.keys(json).find((key) => !keys.includes(key));
      if (stray !== undefined) {
        const takes = keys.join(", ") || "none";
        throw new FieldError(`${name} has no field ${JSON.stringify(stray.slice(0, 40))}; it takes ${takes}`);
      }
      return Object.fromEntries(
        given(json).map(([key, field, member]) => [key, field.fromJson(member, `${name}.${key}`, dialect)]),
      ) as Shape<F>;
    },
    toJson: (value, dialect) =>
      Object.fromEntries(given(value).map(([key, field, member]) => [key, field.toJson(member, dialect)])),
    schema: {
      type: "object",
      properties: Object.fromEntries(entries.map(([key, field]) => [key, field.schema])),
      required: entries.filter(([, field]) => !field.optional).map(([key]) => key),
      additionalProperties: false,
    },
  };
}

/** On the wire, absent when the message ends before it. */
export function optional<T>(field: Field<T>): Field<T> & { optional: true } {
  return { ...field, optional: true };
}

/** Items up to the end of the message. */
export function list<T>(item: Field<T>, limits: Limits & { max: number }): Field<T[]> {
  const check = limited(limits);
  const each = <From, To>(items: From[], name: string, convert: (one: From, name: string) => To): To[] => {
    if (!Array.isArray(items)) throw wrongField(name, "an array", items);
    check.send(items.length, `the number of ${name}`);
    return items.map((one, index) => convert(one, `${name}[${index}]`));
  };
  return {
    encode: (items, name) => concat(each(items, name, item.encode)),
    decode(reader, name) {
      const items: T[] = [];
      while (reader.remaining > 0) items.push(item.decode(reader, `${name}[${items.length}]`));
      check.accept(items.length, `the number of ${name}`);
      return items;
    },
    fromJson: (json, name, dialect) =>
      each(json as unknown[], name, (one, path) => item.fromJson(one, path, dialect)),
    toJson: (items, dialect) => items.map((one) => item.toJson(one, dialect)),
    schema: { type: "array", items: item.schema, minItems: limits.min ?? 0, maxItems: limits.max },
  };
}

/** A count byte, then that many items. */
export function countedList<T>(item: Field<T>): Field<T[]> {
  return {
    ...prefixed(list(item, { max: 0xff }), (items) => items.length),
    decode: (reader, name) =>
      Array.from({ length: reader.unsigned(1, name) }, (_, index) =>
        item.decode(reader, `${name}[${index}]`),
      ),
  };
}

/** A leading byte that follows from the value, so that no caller can get it wrong. */
export function prefixed<T>(field: Field<T>, prefixOf: (value: T) => number): Field<T> {
  const prefix = u8();
  return {
    ...field,
    encode(value, name) {
      const encoded = field.encode(value, name);
      return concat([prefix.encode(prefixOf(value), name), encoded]);
    },
    decode(reader, name) {
      const found = prefix.decode(reader, name);
      const value = field.decode(reader, name);
      if (found !== prefixOf(value)) {
        throw new ProtocolError(`${name} starts with ${found} where ${prefixOf(value)} is due`);
      }
      return value;
    },
  };
}
