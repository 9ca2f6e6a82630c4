import axe from "axe-core";
import { expect } from "vitest";

/** What axe-core finds in the page, or in the part that `selector` names, once the page has this theme. */
export async function violationsIn(page, theme, selector = "html") {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  await page.emulateMedia({ colorScheme: theme });
  await page.locator(`html[data-theme=${theme}]`).waitFor();
  const { violations } = await page.evaluate(
    (part) => window.axe.run(part, { resultTypes: ["violations"] }),
    selector,
  );
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 80)}`));
}

/** A dialog is checked by the test that opens it anyway. */
export async function expectAccessibleDialog(page) {
  await page.getByRole("dialog").waitFor();
  for (const theme of ["dark", "light"]) expect(await violationsIn(page, theme, "dialog"), theme).toEqual([]);
}
