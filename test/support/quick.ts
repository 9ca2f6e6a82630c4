/** What `npm run test:quick` runs, by the start of the path. None of it needs a build. */
const QUICK = [
  "packages/",
  "services/console/test/logic",
  "services/console/test/problems",
  "services/console/test/watch-logic",
  "services/gateway/test/api/data.",
  "services/gateway/test/api/permissions.",
  "services/gateway/test/api/repeats.",
  "services/gateway/test/bridges/config.",
  "services/gateway/test/config/",
  "services/gateway/test/generated.",
  "services/gateway/test/journal/journal.",
  "services/gateway/test/tags/",
  "test/client-types.",
  "test/imports.",
  "test/manual/links.",
  "test/manual/reference.",
  "test/programs.",
];

/** Each of these would take a tenth of the minute, or more. */
const TOO_SLOW = [
  "packages/client/test/streams.",
  "packages/highway/test/demotion.",
  "packages/highway/test/fair-sharing.",
  "packages/highway/test/timing.",
  "packages/highway/test/transfer/interruptions.",
  "packages/highway/test/transfer/round-trip.",
  "packages/highway/test/window.",
  "packages/pccc-commands/test/properties.",
  "packages/transport/test/contract.",
  "packages/transport/test/rfc2217.",
];

export function isQuick(file: string) {
  const isIn = (paths: string[]) => paths.some((path) => file.startsWith(path));
  return isIn(QUICK) && !isIn(TOO_SLOW);
}
