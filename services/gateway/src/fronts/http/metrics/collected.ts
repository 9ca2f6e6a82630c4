import { Counter, Gauge, type Registry } from "prom-client";

export type Labels = Record<string, string>;
export type Sample = readonly [labels: Labels, value: number | boolean];

/** A figure that is read from its source at each scrape. A name that ends in _total makes a counter. */
export type Figure<Source> = readonly [
  name: string,
  help: string,
  labelNames: readonly string[],
  read: (source: Source) => readonly Sample[],
];

/** Adds figures that are read from each of `sources`, such as each port. `sourceLabels` are the labels that name one. */
export function addFigures<Source>(
  registry: Registry,
  sourceLabels: readonly string[],
  sources: () => (readonly [labels: Labels, source: Source])[],
  figures: readonly Figure<Source>[],
): void {
  for (const [name, help, labelNames, read] of figures) {
    const Kind = name.endsWith("_total") ? Counter : Gauge;
    const metric: Counter | Gauge = new Kind({
      name,
      help,
      labelNames: [...sourceLabels, ...labelNames],
      registers: [registry],
      collect(): void {
        metric.reset();
        for (const [common, source] of sources())
          for (const [labels, value] of read(source)) metric.inc({ ...common, ...labels }, Number(value));
      },
    });
  }
}

/** One sample without labels, or none if the value is not known. */
export function single(value: number | boolean | undefined): Sample[] {
  return value === undefined ? [] : [[{}, value]];
}

/** One sample for each member of `values`, with its key under `label`. */
export function labelled(label: string, values: object): Sample[] {
  return Object.entries(values).map(([key, value]) => [{ [label]: key }, value]);
}

/** Gives 1 for the present state and 0 for each of the others, so that an alert rule can name a state. */
export function oneOf(states: readonly string[], present: string, labels: Labels = {}): Sample[] {
  return states.map((state) => [{ ...labels, state }, state === present]);
}
