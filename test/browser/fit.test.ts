import { expect, test } from "vitest";
import { workbook } from "../node/tables/xlsx.ts";
import {
  cellsOf,
  copied,
  downloaded,
  field,
  overflowOf,
  PHONE,
  press,
  run,
  startJob,
  textOf,
  useBrowser,
} from "./browser.ts";

const site = useBrowser();
/** Least squares gives y = 0.8 + 2.1·t, and the slope a standard error of 0.115. */
const ROWS = [
  [0, 1],
  [1, 2.5],
  [2, 5],
  [3, 7.5],
  [4, 9],
];
const LINE = "y = a + b*t";

async function expectLine(page) {
  await expect
    .poll(async () => (await cellsOf(page, "Parameters")).map((cells) => cells.slice(0, 3)))
    .toEqual([
      ["a", "0.8", "0.28"],
      ["b", "2.1", "0.12"],
    ]);
  expect(await page.locator("#fit circle").count()).toBe(ROWS.length);
  expect(await page.locator("#residuals circle").count()).toBe(ROWS.length);
}

test("the example is fitted and drawn within a phone's width", async () => {
  const page = await site.open("/", PHONE);
  await press(page, "Curve fit");
  await run(page);
  const [, , [name, frequency]] = await cellsOf(page, "Parameters");
  expect([name, Number(frequency)]).toEqual(["w", expect.closeTo(4.2, 0)]);
  expect(await page.locator("#residuals").textContent()).toContain("t (s)");
  expect(await overflowOf(page)).toBe(0);
});

test("pasted cells are accounted for, fitted, downloaded and shared", async () => {
  const page = await site.open();
  await press(page, "Your own fit");
  const rows = ROWS.map((row) => row.join("\t").replace(".", ","));
  const cells = ["<img src=x> run 7", "t\ty (<b>V</b>)\tnote", ...rows, "5\t\tlost", "Mean\t5"].join("\n");
  await page.evaluate((text) => navigator.clipboard.writeText(text), cells);
  await page.focus("#table");
  await page.keyboard.press("Control+V");
  await page.fill("#model", "y = a + b*Sin(t)");
  await textOf(page, "mark").toBe("Sin");
  await page.fill("#model", LINE);
  await textOf(page, "#account").toMatch(
    /^Read 5 rows[\s\S]*missing cell: line 8[\s\S]*<img src=x>[\s\S]*summary rows: line 9/,
  );
  await page.locator("#more summary").click();
  await page.fill("#predict", "t = [10]");
  await run(page);
  await expectLine(page);
  await textOf(page, "#fit-legend").toContain("95% band");
  expect(await page.locator("main img, main b").count()).toBe(0);
  expect(JSON.parse(await downloaded(page, "Download JSON")).fit.predictions).toMatchObject([
    { value: expect.closeTo(21.8) },
  ]);
  expect(await downloaded(page, "Download CSV")).toMatch(/name,value,standardError,low95,high95\r\na,0\.[78]/);

  const other = await site.open(await copied(page, "Copy link"));
  await expectLine(other);
  await textOf(other, "#account").toMatch(/^Read 5 rows/);
  expect(await other.inputValue("#predict")).toBe("t = [10]");
  expect(await other.locator("#outdated").isVisible()).toBe(false);
});

test("a dropped workbook brings up the fit's form, and outlasts a reload", async () => {
  const page = await site.open();
  const bytes = [...workbook({ Notes: [["none"]], Run: [["t", "y"], ...ROWS] })];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(content)], "<i>run.xlsx"));
    return transfer;
  }, bytes);
  await page.dispatchEvent("#answer", "drop", { dataTransfer });
  await textOf(page, "#file-name").toBe("<i>run.xlsx");
  await page.fill("#model", LINE);
  await page.reload();
  await textOf(page, "#account").toBe('Read 5 rows of t, y from the sheet "Run".');
  await run(page);
  await expectLine(page);
});

test("a faulty file is refused by its line, and an ambiguous one until its decimal mark is chosen", async () => {
  const page = await site.open();
  const choose = (text) =>
    page.setInputFiles("#file", { name: "a.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await press(page, "Your own fit");
  await page.fill("#model", LINE);
  await textOf(page, ".fault").toContain("Paste cells");
  await choose("t,y\n0,1\n1,2.5.1\n2,3\n");
  await textOf(page, ".fault").toMatch(/line 3/i);
  await choose("t\ty\n0\t1,200\n1\t2,400\n2\t3,100\n");
  await textOf(page, ".fault").toContain("with a decimal comma (see Options)");
  await page.locator("#more summary").click();
  await field(page, "Decimal mark").selectOption("comma");
  await textOf(page, "#account").toMatch(/^Read 3 rows/);
  await press(page, "Remove the file");
  await textOf(page, ".fault").toContain("Paste cells");
});

test("a fit made elsewhere is drawn without a band, and fills the form", async () => {
  const data = { t: ROWS.map(([t]) => t), y: ROWS.map(([, y]) => y), one: 1 };
  const id = await startJob(site.server, { problem: { kind: "fit", model: "y = a + b*t*one", data } });
  const page = await site.open(`/#job=${id}`);
  await expectLine(page);
  expect(await page.innerText("#fit-legend")).not.toContain("band");
  expect(await page.inputValue("#data")).toBe("one = 1");
  await run(page);
  await expectLine(page);
  await textOf(page, "#fit-legend").toContain("band");
});
