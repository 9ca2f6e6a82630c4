/** What `npm run test:quick` runs. None of it needs a build. */
export const QUICK = {
  include: [
    "packages/*/test/**/*.test.ts",
    "services/console/test/{logic,problems,watch-logic}*.test.ts",
    "services/gateway/test/{api/data,api/permissions,api/repeats,bridges/config,generated,journal/journal}.test.ts",
    "services/gateway/test/{config,tags}/**/*.test.ts",
    "test/{client-types,imports,programs,manual/links,manual/reference}.test.ts",
  ],
  // These are the slowest of the packages' tests.
  exclude: [
    "**/node_modules/**",
    "packages/client/test/streams.test.ts",
    "packages/highway/test/{demotion,fair-sharing,timing,window,transfer/interruptions,transfer/round-trip}.test.ts",
    "packages/pccc-commands/test/properties.test.ts",
    "packages/transport/test/{contract,rfc2217}.test.ts",
  ],
};
