import { BaseSequencer, type TestSpecification } from "vitest/node";

/** A file takes the place of the first pattern that it matches. Those that match none come last. */
const ORDER = [
  /^test\/groups\//,
  /^test\/(install|manual\/guides)/,
  /^load-tests\/test\/soak/,
  /^services\/(opcua|console)\//,
  /\/(probe|schedule)\.test/,
  // The named files mostly wait, so they are mixed with the command line's, which keep the processor busy.
  /\/(jobs|reload|slow-disk|transfer-state|lines|recording|contract)\.test|^services\/cli\//,
  /\/transfer\/|^test\/openapi/,
  /^services\//,
];

function rankOf({ project, moduleId }: TestSpecification) {
  // A shared worker would be ended to make room for an isolated file, and would have to load everything again.
  if (project.config.isolate) return -1;
  const file = moduleId.slice(project.config.root.length + 1);
  const rank = ORDER.findIndex((pattern) => pattern.test(file));
  return rank < 0 ? ORDER.length : rank;
}

/** Starts the long files first, so that none is left to run alone. A fresh clone has no timings to go by. */
export class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
