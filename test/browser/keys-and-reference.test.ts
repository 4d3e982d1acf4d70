import { expect, test } from "vitest";
import { copied, field, overflowOf, PHONE, press, solve, textOf, useBrowser } from "./browser.ts";

const KEY = "ann-s3cret";
const site = useBrowser({ vars: { API_KEYS: `ann:${KEY}` } });

async function enterKey(page, key) {
  await field(page, "API key").fill(key);
  await page.keyboard.press("Enter");
}

test("the playground asks for a key, and keeps it out of links and commands", async () => {
  const page = await site.open();
  await textOf(page, "#key-note").toContain("needs a key");
  await press(page, "Run");
  await expect.poll(() => page.evaluate(() => document.activeElement.id)).toBe("key");
  await enterKey(page, "ключ");
  await textOf(page, "#key-note").toContain("ASCII");
  await enterKey(page, "wrong");
  await textOf(page, "#key-note").toContain("not known");
  await enterKey(page, ` ${KEY} `);
  const value = await solve(page);

  const command = await copied(page, "Copy as curl");
  expect(command).toContain('"Authorization: Bearer $IPOG_API_KEY"');
  expect(command + page.url()).not.toContain(KEY);
  await page.reload();
  await textOf(page, "#value").toBe(String(value));

  const stranger = await site.open(page.url());
  await textOf(stranger, "#job-notice").toContain("API key");
  await enterKey(stranger, KEY);
  await textOf(stranger, "#value").toBe(String(value));
  await stranger.locator("#map-points .best path").waitFor();
});

test("the reference lists every operation, and calls one with a key", async () => {
  const { paths } = await (await fetch(`${site.server.url}/openapi.json`)).json();
  const page = await site.open("/docs");
  await expect.poll(() => page.locator(".opblock").count()).toBe(Object.values(paths).flatMap(Object.keys).length);
  await press(page, "Authorize");
  await page.locator(".modal-ux input").fill(KEY);
  await page.locator(".modal-ux button[type=submit]").click();
  await press(page, "Close");
  await page.locator("#operations-Solve-optimize .opblock-summary-control").click();
  await press(page, "Try it out");
  await press(page, "Execute");
  await textOf(page, ".live-responses-table .response").toMatch(/^200[\s\S]*"stopReason"/);
});

test("the reference fits a phone, and follows its dark scheme", async () => {
  const page = await site.open("/docs#/Jobs/createJob", { ...PHONE, colorScheme: "dark" });
  await page.locator("#operations-Jobs-createJob .responses-table").waitFor();
  expect(await overflowOf(page)).toBe(0);
  expect(await page.getAttribute("html", "class")).toContain("dark-mode");
});
