// Real Chromium against the real `npm start`.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { startServer } from "../support/server.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export const PHONE = { viewport: { width: 340, height: 700 }, isMobile: true, hasTouch: true };

export function findChromium() {
  const onPath = NAMES.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? [...onPath, chromium.executablePath()].find(existsSync);
  if (!found) throw new Error("These tests need Chromium. Put it on PATH, or set CHROMIUM to its path.");
  return found;
}

/** One server and one browser for the calling file. */
export function useBrowser(serverOptions = {}) {
  let browser: Browser;
  const site = { server: undefined, open };
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium() });
    site.server = await startServer({ port: Number(process.env.BROWSER_TEST_PORT) || undefined, ...serverOptions });
  });
  afterAll(() => Promise.all([browser?.close(), site.server?.stop()]));

  /** A page with storage of its own. The test fails if it throws, breaks its policy or calls another origin. */
  async function open(address = "/", options = {}) {
    const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.stack));
    page.on("console", (message) => {
      // Chromium logs each refused call, and the tests make those on purpose.
      const isRefusal = message.text().startsWith("Failed to load resource") && /\/v1\//.test(message.location().url);
      if (message.type() === "error" && !isRefusal) troubles.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(site.server.url) && /^http/.test(request.url())) troubles.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(new URL(address, site.server.url).href);
    return page;
  }
  return site;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const field = (page, name) => page.getByLabel(name, { exact: true });
export const textOf = (page, selector) => expect.poll(() => page.locator(selector).first().innerText());
export const overflowOf = (page) => page.evaluate(() => document.documentElement.scrollWidth - screen.width);

export async function copied(page, button) {
  await press(page, button);
  await page.getByRole("button", { name: "Copied" }).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Runs what the form holds, to its end. */
export async function run(page) {
  const before = page.url();
  await press(page, "Run");
  await expect.poll(() => page.url()).not.toBe(before);
  await page.locator("#status", { hasText: "Completed" }).waitFor({ timeout: 100_000 });
}

/** Gives the best value as the page shows it. */
export async function solve(page) {
  await run(page);
  return Number(await page.locator("#value").innerText());
}

/** The cells of the answer's table with this caption, without its headings. */
export function cellsOf(page, caption) {
  return page
    .getByRole("table", { name: caption, exact: true })
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)));
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

export async function startJob({ url }, request) {
  return (await (await fetch(`${url}/v1/jobs`, { method: "POST", body: JSON.stringify(request) })).json()).id;
}
