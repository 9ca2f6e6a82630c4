import { afterEach, expect, test, vi } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { Backups } from "../src/features/backups/backups.js";
import { openPlant } from "./support/gateway.js";

afterEach(() => vi.restoreAllMocks());

test("a gateway starts while its clock is being set back, as by a time server during a boot", async () => {
  let now = Date.now();
  vi.spyOn(Date, "now").mockImplementation(() => {
    now -= 100 * 86_400_000;
    return now;
  });
  const warn = vi.spyOn(process, "emitWarning");
  const plant = await openPlant();
  expect(warn).not.toHaveBeenCalled();
  vi.restoreAllMocks();
  expect((await plant.get("/healthz")).status).toBe(200);
});

test.each(["stop", "close"])(
  "a part whose %s throws leaves no line open and no dataDir locked",
  async (step) => {
    const dataDir = folderWith({});
    const { gateway } = await openPlant({ dataDir });
    const original = Backups.prototype[step];
    vi.spyOn(Backups.prototype, step).mockImplementationOnce(async function () {
      await original.call(this);
      throw new Error("The part is broken.");
    });
    await gateway.close();
    expect(gateway.plant.ports[0].state).toMatchObject({ code: "closed" });
    expect((await (await openPlant({ dataDir })).get("/healthz")).status).toBe(200);
  },
);
