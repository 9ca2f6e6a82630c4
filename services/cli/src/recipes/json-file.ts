// A recipe in JSON is the body of a write request, a list of its items, or a map of names to values.
import { AS_TYPES, type As } from "@kf2/addressing";
import { MAX_WAIT_FOR_MS, type Value } from "@kf2/client";
import { isMap, isNode, isSeq, LineCounter, type Node, parseDocument, visit, type YAMLMap } from "yaml";
import { type CliError, usage } from "../exit.js";
import { type Draft, type DraftItem, STEPS, type Step } from "./draft.js";

const isText = (value: unknown): boolean => typeof value === "string";
const upTo = (max: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= max;

/** Each member that an object may have, with what it must be. Any other is refused, because it may be a misspelled step. */
type Members = Readonly<Record<string, readonly [expected: string, accepts: (value: unknown) => boolean]>>;
const TEXT = ["text in quotes", isText] as const;
const FLAG = ["true or false", (value: unknown) => typeof value === "boolean"] as const;
const LIST = ["a list of items", Array.isArray] as const;
const FILLED_LIST = [
  "a list with an item in it",
  (value: unknown) => Array.isArray(value) && value.length > 0,
] as const;
const ANY = ["a value", (value: unknown) => value !== null] as const;
const BODY: Members = {
  require: LIST,
  items: LIST,
  merge: FLAG,
  verify: FLAG,
  commit: FILLED_LIST,
  waitFor: ANY,
};
const ITEM: Members = {
  tag: TEXT,
  port: TEXT,
  station: TEXT,
  address: TEXT,
  as: [`one of ${AS_TYPES.join(", ")}`, (value) => AS_TYPES.includes(value as As)],
  count: ["a whole number above 0", upTo(Number.MAX_SAFE_INTEGER)],
  value: ANY,
};
const WAIT_FOR: Members = { ...ITEM, timeoutMs: [`from 1 to ${MAX_WAIT_FOR_MS}`, upTo(MAX_WAIT_FOR_MS)] };

export function draftOfJson(text: string, path: string): Draft {
  return new JsonRecipe(text, path).draft();
}

/** JSON is also YAML, whose parser keeps what JSON.parse loses: line numbers, repeated keys, and the order of PLC-2 addresses. */
class JsonRecipe {
  private readonly lines = new LineCounter();
  private readonly root: Node | null;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    const document = parseDocument(text, { lineCounter: this.lines, schema: "json", uniqueKeys: false });
    try {
      JSON.parse(text);
    } catch (error) {
      const { message } = error as Error;
      const position = /at position (\d+)/.exec(message)?.[1] ?? document.errors[0]?.pos[0];
      const origin = position === undefined ? path : this.originAt(Number(position));
      const fix =
        "JSON has no comments, decimal commas, leading zeros or hex, and no comma after the last item.";
      throw usage(`${origin}: This is not valid JSON (${message.replace(/\s+/g, " ")}). ${fix}`);
    }
    const [unreadable] = document.errors;
    if (unreadable)
      throw usage(`${this.originAt(unreadable.pos[0])}: This cannot be read. Reformat the JSON.`);
    visit(document, { Map: (_, map) => this.refuseRepeatedKeys(map) });
    this.root = document.contents;
  }

  draft(): Draft {
    const { root } = this;
    if (isSeq(root)) return { items: root.items.map((node) => this.item("items", node)) };
    if (!isMap(root)) throw this.fault(root, 'Give a list of items, or an object such as {"N7:0": 5}.');
    if (!root.has("items")) return { items: root.items.map(({ key, value }) => this.pair(key, value)) };
    const { merge, verify, waitFor } = this.membersOf(root, BODY);
    const items = STEPS.flatMap((step) => {
      const node = root.get(step, true) as unknown;
      const nodes = isSeq(node) && step !== "waitFor" ? node.items : node ? [node] : [];
      return nodes.map((each) => this.item(step, each));
    });
    return { items, merge, verify, timeoutMs: Object(waitFor).timeoutMs } as Draft;
  }

  private pair(key: unknown, node: unknown): DraftItem {
    const value = (node as Node).toJSON() as Value | null;
    if (value === null) throw this.fault(key, `"${key}" is null. Give it a value, or remove it.`);
    return { step: "items", origin: this.originOf(key), name: String(key), valueFor: () => value };
  }

  private item(step: Step, node: unknown): DraftItem {
    const {
      value,
      timeoutMs: _,
      ...names
    } = isMap(node)
      ? this.membersOf(node, step === "waitFor" ? WAIT_FOR : ITEM)
      : ({} as Record<string, unknown>);
    if (value === undefined || (names.tag ?? names.address) === undefined)
      throw this.fault(
        node,
        'An item needs a tag or an address, and a value, as in {"tag": "a", "value": 5}.',
      );
    return { ...names, step, origin: this.originOf(node), valueFor: () => value as Value };
  }

  private membersOf(map: YAMLMap, members: Members): Record<string, unknown> {
    const object = map.toJSON() as Record<string, unknown>;
    for (const { key } of map.items) {
      const name = String(key);
      const member = Object.hasOwn(members, name) ? members[name] : undefined;
      if (!member)
        throw this.fault(key, `"${name}" is not known here. Use ${Object.keys(members).join(", ")}.`);
      const [expected, accepts] = member;
      if (!accepts(object[name]))
        throw this.fault(key, `"${name}" must be ${expected}, not ${JSON.stringify(object[name])}.`);
    }
    return object;
  }

  private refuseRepeatedKeys(map: YAMLMap): void {
    const seen = new Set<string>();
    for (const { key } of map.items) {
      if (seen.has(String(key))) throw this.fault(key, `"${key}" is given twice. Remove one.`);
      seen.add(String(key));
    }
  }

  private fault(node: unknown, message: string): CliError {
    return usage(`${this.originOf(node)}: ${message}`);
  }

  private originOf(node: unknown): string {
    return this.originAt((isNode(node) && node.range?.[0]) || 0);
  }

  private originAt(position: number): string {
    return `${this.path}, line ${this.lines.linePos(position).line}`;
  }
}
