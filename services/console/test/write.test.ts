import { expect, test, vi } from "vitest";
import { openPlant } from "../../gateway/test/support/gateway.js";
import { expectAccessibleDialog } from "./axe.js";
import { button, rowOf, textOf, useBrowser, watch } from "./browser.js";

vi.setConfig({ testTimeout: 120_000 });
const openConsole = useBrowser();

async function startWrite(page, address) {
  await watch(page, address);
  await button(page, `Write ${address}`).click();
  const dialog = page.getByRole("dialog");
  await textOf(dialog).toMatch(/Present value\s+(?!\s|Reading)/);
  return dialog;
}

async function review(dialog, text) {
  await dialog.getByLabel("New value").fill(text);
  await button(dialog, "Review").click();
}

test("a write shows where it goes and a fresh old value, and is sent once", async () => {
  const { url, press, get } = await openPlant();
  const page = await openConsole(url, "data");
  const keys = [];
  page.on(
    "request",
    (sent) => sent.url().endsWith("/v1/write") && keys.push(sent.headers()["idempotency-key"]),
  );
  const dialog = await startWrite(page, "N7:5");
  press.set("N7:5", 77);
  await review(dialog, "-789");
  await textOf(dialog).toMatch(
    /line1\s+Station\s+press \(011\)\s+Address\s+N7:5\s+Old value\s+77\s.*\sNew value\s+-789/s,
  );
  expect(press.get("N7:5")).toBe(77);

  await button(dialog, "Write").evaluate((element) => {
    element.click();
    element.click();
  });
  await textOf(dialog).toContain("Written. It now reads -789.");
  expect(press.get("N7:5")).toBe(-789);
  expect(keys).toEqual([expect.stringMatching(/.{16}/)]);
  expect((await get("/v1/journal")).body.entries).toHaveLength(1);
});

test("a value that does not fit never reaches the confirmation, and a second Enter cancels", async () => {
  const { url, get } = await openPlant();
  const page = await openConsole(url, "data");
  const dialog = await startWrite(page, "N7:5");
  for (const [text, cause] of [
    ["", "decimal number"],
    ["1.5", "1.5"],
    ["32768", "32767"],
  ]) {
    await review(dialog, text);
    await textOf(dialog.getByRole("alert")).toContain(cause);
  }
  await review(dialog, "1");
  await button(dialog, "Write").waitFor();
  await page.keyboard.press("Enter");
  await dialog.waitFor({ state: "detached" });
  expect((await get("/v1/journal")).body.entries).toEqual([]);
});

test("of a timer, only the chosen member is written", async () => {
  const { url, press } = await openPlant();
  press.set("T4:1", { PRE: 5, ACC: 3 });
  const dialog = await startWrite(await openConsole(url, "data"), "T4:1");
  await review(dialog, "250");
  await button(dialog, "Write").click();
  await textOf(dialog).toContain("Written.");
  expect(press.get("T4:1")).toMatchObject({ PRE: 250, ACC: 3 });
});

test("a write whose answer is lost is shown as unknown, and cannot be repeated", async () => {
  const { url, press } = await openPlant();
  const page = await openConsole(url, "data");
  await page.route("**/v1/write", (route) => route.fetch().then(() => route.abort()));
  const dialog = await startWrite(page, "N7:5");
  await review(dialog, "9");
  await button(dialog, "Write").click();
  await textOf(dialog.getByRole("alert")).toContain("Outcome unknown: it may have been carried out");
  await expectAccessibleDialog(page);
  expect(press.get("N7:5")).toBe(9);
  expect(await dialog.getByRole("button").allInnerTexts()).toEqual(["Close"]);
});

test("a write that the station refuses says so", async () => {
  const { url, press } = await openPlant();
  press.refuse("wordRangeWrite", 0x60);
  const dialog = await startWrite(await openConsole(url, "data"), "N7:5");
  await review(dialog, "9");
  await button(dialog, "Write").click();
  await textOf(dialog.getByRole("alert")).toContain("Refused: nothing changed.");
});

test("it asks for a key, and says why the key or the configuration does not allow a write", async () => {
  const apiKeys = [
    { name: "viewer", key: "only-looks->>>???-at-it", role: "read" },
    { name: "engineer", key: "may-change-anything", role: "program" },
  ];
  const stations = { press: { number: "011", family: "plc5", writable: ["N7:0"] } };
  const { url } = await openPlant({ apiKeys, port: { stations } });
  const page = await openConsole(url, "data");
  async function signIn(key) {
    await page.getByLabel("API key").fill(key);
    await page.keyboard.press("Enter");
  }
  async function reasonFor(name) {
    await button(page, name).press("Enter");
    return page.locator(".toast").innerText();
  }
  await signIn("a-wrong-key");
  await textOf(page.getByRole("alert")).toContain("not valid");
  await expectAccessibleDialog(page);
  await signIn(apiKeys[0].key);
  await textOf(await watch(page, "N7:1")).toContain("Good");
  expect(await reasonFor("Write N7:1")).toContain("has the role read, and this needs write");

  await page.getByRole("button", { name: "Sign out" }).click();
  await signIn(apiKeys[1].key);
  await textOf(rowOf(page, "N7:1")).toContain("Good");
  expect(await reasonFor("Write N7:1")).toContain("not in the writable list");
  await page.getByRole("link", { name: "Backups" }).click();
  expect(await reasonFor("Restore press")).toContain("programmable: true");
});

test("a negative preset for a PLC-5's timer is confirmed under a warning", async () => {
  const { url } = await openPlant();
  const dialog = await startWrite(await openConsole(url, "data"), "T4:0.PRE");
  await review(dialog, "-5");
  await textOf(dialog).toContain("This makes T4:0.PRE negative.");
});
