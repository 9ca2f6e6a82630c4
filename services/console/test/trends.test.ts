import { expect, test, vi } from "vitest";
import { startNginx } from "../../../test/support/nginx.js";
import { clientOf, item, openPlant, STATIONS } from "../../gateway/test/support/gateway.js";
import { button, expectSoon, exported, rowOf, textOf, useBrowser } from "./browser.js";

vi.setConfig({ testTimeout: 180_000 });
const openConsole = useBrowser();

test("a typed list fills twenty rows that all fit, no trend makes way, and a link brings it all back", async () => {
  const { url, press } = await openPlant();
  press.set("N7:0", [-5, 6]);
  const page = await openConsole(url, "data");
  const rows = page.locator(".watch tbody tr");
  const isInSight = (row) =>
    row.evaluate(
      (element) =>
        element.getBoundingClientRect().bottom <=
        element.closest(".scroll").getBoundingClientRect().bottom + 1,
    );
  async function add(...addresses) {
    await page.getByLabel("Address or tag").fill(addresses.join(", "));
    await page.keyboard.press("Enter");
  }
  await add(...Array.from({ length: 19 }, (_, n) => `N7:${n}`), "N7:0[2]");
  await textOf(rows.nth(19)).toMatch(/N7:0\[2\].*-5, 6\s+Good/s);
  expect(await page.locator(".watch .scroll").evaluate((list) => list.scrollHeight - list.clientHeight)).toBe(
    0,
  );
  await add(...Array.from({ length: 8 }, (_, n) => `F8:${n}`));
  await expectSoon(() => isInSight(rows.nth(27))).toBe(true);

  await page.getByLabel("Trend N7:4", { exact: true }).check();
  await expectSoon(() => page.locator(".trend strong").allInnerTexts()).toEqual(
    [0, 1, 2, 3, 4].map((n) => `press N7:${n}`),
  );
  expect((await exported(page, "Watch"))[0]).toMatch(/^N7:0,line1,press,N7:0,-5,,good,20/);

  await page.getByLabel("Span").selectOption("5 min");
  await expectSoon(() => page.url()).toContain("trend=1.2.3.4.5&seconds=300");
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await textOf(rows.nth(19)).toContain("-5, 6");
  expect(await page.locator(".trend").count()).toBe(5);
  await textOf(page.getByLabel("Span").locator(":checked")).toBe("5 min");
});

test("behind nginx at /kf2/, a trend has the past from before the page, and zooms; a job's Location leads to it", async () => {
  const tags = { speed: item("N7:3", { history: true, scanRateMs: 100, description: "=1+1" }) };
  const { url, press, get } = await openPlant({ tags });
  for (const value of [4711, 12]) {
    press.set("N7:3", value);
    await expectSoon(async () => (await get("/v1/tags/speed/history")).body.points.at(-1)?.value).toBe(value);
  }
  const proxied = await startNginx("/kf2/", url);
  const page = await openConsole(
    proxied,
    "data?tag=speed&at=line1/press/N7:4&trend=1.2&seconds=1800&layout=scaled",
  );
  await textOf(rowOf(page, "speed")).toMatch(/12\s+Good/);
  await textOf(page.locator(".trend")).toMatch(/speed.* to 4711.*press N7:4/s);
  expect(await exported(page, "Trend")).toContainEqual(expect.stringMatching(/^speed,20.*Z,good,4711$/));
  expect(await exported(page, "Tags")).toEqual([expect.stringMatching(/^speed,line1,press,N7:3,.*,'=1\+1,/)]);

  const { x, y, width } = await page.locator(".u-over").boundingBox();
  await page.mouse.move(x + width / 4, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + 20, { steps: 3 });
  await page.mouse.up();
  await expectSoon(() => page.url()).toMatch(/seconds=4\d\d&until=20/);
  await page.getByLabel("From").fill("2020-01-05T08:00");
  await page.keyboard.press("Enter");
  await textOf(page.getByLabel("Span").locator(":checked")).toMatch(/^\d{5} h$/);
  await button(page, "Go live").click();
  await expectSoon(() => page.url()).not.toContain("until");

  const started = await clientOf(proxied).post(`${STATIONS}/press/uploads`, {});
  const job = await fetch(new URL(started.headers.get("location"), proxied));
  expect(await job.json()).toMatchObject({ id: started.body.id });
});
