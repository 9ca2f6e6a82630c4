import { expect, test, vi } from "vitest";
import { openPlant } from "../../gateway/test/support/gateway.js";
import { button, expectSoon, rowOf, textOf, useBrowser, watch } from "./browser.js";
import { openRelay } from "./relay.js";

vi.setConfig({ testTimeout: 120_000 });
const openConsole = useBrowser();

const tag = (address, more) => ({ port: "line1", station: "press", address, ...more });
const polledItems = async (get) => (await get("/v1/ports/line1")).body.polling.items;

/** The height in pixels that the trace covers: it is the only strong blue. */
const traceHeight = (page) =>
  page.locator(".plot canvas").evaluate((canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const rows = new Set();
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 128 && data[at + 2] - data[at] > 90) rows.add(Math.floor(at / 4 / width));
    }
    return rows.size;
  });

test("one click starts a live trend, which is remembered, and keeps running in other views", async () => {
  const { url, press, get } = await openPlant({ tags: { speed: tag("N7:3", { units: "rpm" }) } });
  press.set("N7:3", 10);
  const page = await openConsole(url, "data");
  await button(page, "speed").click();
  await textOf(rowOf(page, "speed")).toMatch(/10 rpm\s+Good/);
  await expectSoon(() => traceHeight(page)).toBeGreaterThan(0);
  expect(await traceHeight(page)).toBeLessThan(10);
  press.set("N7:3", 90);
  await expectSoon(() => traceHeight(page)).toBeGreaterThan(100);

  await page.reload();
  await textOf(rowOf(page, "speed")).toContain("90 rpm");
  expect(await polledItems(get)).toBe(1);
  await watch(page, "N7:4");
  await page.getByLabel("Trend N7:4").uncheck();
  await expectSoon(() => polledItems(get)).toBe(2);
  await page.getByRole("link", { name: "Journal" }).click();
  await expectSoon(() => polledItems(get)).toBe(1);

  await page.getByRole("link", { name: "Data" }).click();
  await page.getByLabel("Trend speed").uncheck();
  await page.getByRole("link", { name: "Journal" }).click();
  await expectSoon(() => polledItems(get)).toBe(0);
});

test("a value that never changes stays young, on a laptop whose clock is wrong", async () => {
  const { url, simulator } = await openPlant();
  const page = await openConsole(url, "data", (blank) => blank.clock.setSystemTime(Date.now() + 3_600_000));
  const row = await watch(page, "N7:0");
  await expectSoon(() => simulator.executions.length).toBeGreaterThan(12);
  await textOf(row).toMatch(/Good\s+(< )?1 s/);
});

test("a bad address and a station that falls silent each say why", async () => {
  const { url, simulator } = await openPlant();
  const page = await openConsole(url, "data");
  await page.getByLabel("Address or tag").fill("I:018");
  await button(page, "Watch").click();
  await textOf(page.getByRole("alert")).toContain("octal");

  const row = await watch(page, "N7:0");
  await textOf(row).toContain("Good");
  simulator.setStation(0o11, { presence: "absent" });
  await textOf(row).toContain("Bad");
  expect(await row.locator("s").innerText()).toBe("0");
  await textOf(page.locator("tr.detail")).toContain("press");
});

test("a network that dies silently is unmistakable, and the console comes back by itself", async () => {
  const { url, press } = await openPlant();
  const relay = await openRelay(url);
  const page = await openConsole(relay.url, "data");
  const row = await watch(page, "N7:0");
  await textOf(row).toContain("Good");

  relay.goSilent();
  await textOf(page.getByRole("alert")).toContain("Connection to the gateway lost");
  await textOf(row).toContain("Stale");
  press.set("N7:0", 41);
  relay.mend();
  await textOf(row).toMatch(/41\s+Good/);
  // The values and the port's events come back on sockets of their own, in either order.
  await expectSoon(() => page.getByRole("alert").count()).toBe(0);

  relay.silenceStreams();
  press.set("N7:0", 42);
  await textOf(row).toMatch(/42\s+Good/);
});

test("text from a PLC and from a tag stays text", async () => {
  const markup = '<img src=x onerror="alert(1)">';
  const { url, press } = await openPlant({
    tags: { label: tag("ST9:0", { description: markup, units: "<b>" }) },
  });
  press.set("ST9:0", "<script>alert(2)</script>");
  const page = await openConsole(url, "data");
  await page.getByRole("button", { name: markup }).click();
  await textOf(rowOf(page, "label")).toContain('"<script>alert(2)</script>" <b>');
  expect(await page.locator("main :is(img, script, b)").count()).toBe(0);
});

test("the grid shows a short file in each radix, and is worked by keyboard", async () => {
  const { url, press } = await openPlant();
  press.set("D11:11", ["1234", "12AF"], { as: "hex" });
  const page = await openConsole(url, "files");
  await page.getByLabel("File or first word").fill("d11");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "D11:0 to D11:19" }).waitFor();
  await button(page, "D11:12: 12AF, not valid BCD").waitFor();

  await page.getByRole("radio", { name: "BCD" }).focus();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await button(page, "D11:11: 011064").waitFor();
  await page.getByRole("radio", { name: "BCD" }).check();

  for (const key of ["Tab", "ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await textOf(page.getByRole("dialog")).toMatch(/D11:11 as bcd\s+Present value\s+1234/);
  await page.keyboard.type("987");
  await page.keyboard.press("Enter");
  await button(page, "Write").waitFor();
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await textOf(page.getByRole("dialog")).toContain("Written.");
  expect(press.get("D11:11", { as: "hex" })).toBe("0987");
  await page.keyboard.press("Escape");
  await expectSoon(() => page.locator(":focus").getAttribute("aria-label")).toBe("D11:11: 0987");
});
