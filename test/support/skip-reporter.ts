import type { Reporter, TestModule } from "vitest/node";

/** Ends a run by listing what it skipped, and why. In CI a skipped test fails the run. */
export class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const byReason = new Map<string, Map<string, number>>();
    for (const { children, relativeModuleId: file } of modules) {
      for (const test of children.allTests("skipped")) {
        // A test that a name filter left out has no note.
        const reason = test.result().note ?? (process.env.CI && "They are marked as skipped.");
        if (!reason) continue;
        const files = byReason.get(reason) ?? new Map();
        byReason.set(reason, files.set(file, (files.get(file) ?? 0) + 1));
      }
    }
    for (const [reason, files] of byReason) {
      console.log(`Some tests were skipped. ${reason}`);
      for (const [file, count] of files) console.log(`  ${count} in ${file}`);
    }
    if (byReason.size > 0 && process.env.CI) process.exitCode = 1;
  }
}
