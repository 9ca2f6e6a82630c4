import { expect, test } from "vitest";
import { openPlant } from "../../gateway/test/support/gateway.js";

test("the page and its files need no key, and may be neither framed nor fed from elsewhere", async () => {
  const { get } = await openPlant({ apiKeys: [{ name: "mes", key: "a-key-of-enough-length" }] });
  const page = await get("/");
  expect(page.headers.get("content-security-policy")).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect(page.headers.get("content-security-policy")).not.toMatch(/unsafe|\*/);
  const files = [...page.body.matchAll(/(?:src|href)="(.+?)"/g)].map(([, name]) => name);
  expect(files).toEqual(["icon.svg", "styles.css", "main.js"]);
  for (const file of files) expect((await get(`/${file}`)).status).toBe(200);
  expect((await get("/v1/ports")).status).toBe(401);
});

test.each(["/v1/nothing", "/nothing.js"])("%s is still a problem document", async (path) => {
  const { get } = await openPlant();
  expect(await get(path)).toMatchObject({ status: 404, body: { code: "unknown-route" } });
});

// Its icon is the console's.
test("/docs needs nothing from outside", async () => {
  const { get, url } = await openPlant();
  const page = await get("/docs");
  const assets = [...page.body.matchAll(/(?:src|href)="([^"]+)"/g)].map(
    ([, path]) => new URL(path, `${url}/docs`),
  );
  expect(assets.length).toBeGreaterThan(3);
  for (const { origin, pathname } of assets) {
    expect(origin).toBe(url);
    expect((await get(pathname)).status, pathname).toBe(200);
  }
  expect((await get("/docs/static/swagger-initializer.js")).body).toMatch(/"?validatorUrl"?:\s*null/);
});
