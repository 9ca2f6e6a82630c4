import { readFileSync } from "node:fs";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";
import { bundleConsole } from "../../../scripts/bundle-console.mjs";
import { requireProgram } from "../../../test/support/program.js";

const PATIENCE_MS = 30_000;

let bundling: Promise<void> | undefined;

/** Builds the console and starts a browser for a test file. Returns a function that opens a page. */
export function useBrowser() {
  let browser: Browser;
  beforeEach(async () => {
    if (browser) return;
    const executablePath = requireProgram("chromium");
    bundling ??= bundleConsole();
    await bundling;
    browser = await chromium.launch({
      executablePath,
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    });
  });
  afterAll(() => browser?.close());

  /** The test fails if the page logs an error, breaks its security policy or asks any other origin. */
  return async function openConsole(url, view, prepare?) {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    const faults = [];
    const checkOrigin = (request) => {
      const { host } = new URL(request.url());
      if (host && host !== new URL(url).host) faults.push(`asked ${request.url()}`);
    };
    page.on("request", checkOrigin).on("websocket", checkOrigin);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      // Chromium itself logs each API refusal and broken connection, which tests bring about on purpose.
      const isOfApi =
        message.location().url.includes("/v1/") || message.text().startsWith("WebSocket connection");
      // It also fetches the tab's icon again when the address changes, even from a gateway that has stopped.
      const { url: source } = message.location();
      const isLostIcon = source.endsWith("/icon.svg") && message.text().includes("ERR_CONNECTION_");
      if (message.type() === "error" && !isOfApi && !isLostIcon) faults.push(`${message.text()} ${source}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(`${url}/#/${view}`);
    return page;
  };
}

export const expectSoon = (read) => expect.poll(read, { timeout: PATIENCE_MS });
export const textOf = (locator) => expectSoon(() => locator.innerText());
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const rowOf = (page, text) => page.getByRole("row").filter({ hasText: text }).first();

export async function watch(page, address) {
  await page.getByLabel("Address or tag").fill(address);
  await page.keyboard.press("Enter");
  const row = rowOf(page, address);
  await row.waitFor();
  return row;
}

/** Presses a button that saves a file, and returns the file's path. */
export async function saved(page, name, scope = page) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(scope, name).click()]);
  return download.path();
}

/** The lines of the CSV file that a panel exports, less its header. */
export async function exported(page, panel) {
  const path = await saved(page, "Export CSV", page.getByRole("region", { name: panel }));
  return readFileSync(path, "utf8").trim().split("\r\n").slice(1);
}
