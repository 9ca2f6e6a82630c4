import { Counter, Gauge, type Registry } from "prom-client";

export type Labels = Record<string, string>;
export type Sample = readonly [labels: Labels, value: number | boolean];

/** A figure that is read from its owner at each scrape, and so costs nothing in between. */
export interface Collected {
  /** A name that ends in _total makes a counter. */
  readonly name: string;
  readonly help: string;
  readonly labelNames?: readonly string[];
  samples(): readonly Sample[];
}

export function addCollected(registry: Registry, { samples, labelNames = [], ...about }: Collected): void {
  const Kind = about.name.endsWith("_total") ? Counter : Gauge;
  const metric: Counter | Gauge = new Kind({
    ...about,
    labelNames,
    registers: [registry],
    collect(): void {
      metric.reset();
      for (const [labels, value] of samples()) metric.inc(labels, Number(value));
    },
  });
}

/** One sample for each member of `values`, with its key under `label`. */
export function labelled(label: string, values: object): Sample[] {
  return Object.entries(values).map(([key, value]) => [{ [label]: key }, value]);
}

/** Gives 1 for the present state and 0 for each of the others, so that an alert rule can name a state. */
export function oneOf(states: readonly string[], present: string, labels: Labels = {}): Sample[] {
  return states.map((state) => [{ ...labels, state }, state === present]);
}
