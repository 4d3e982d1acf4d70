import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";

const MAIN = join(import.meta.dirname, "../../../src/cli/main.ts");
const TABLE = "t (s);y (<script>&);note\n0;1,0;a\n1;3,0;b\n2;;c\n2;2,0;d\n3;5,0;e\n";
const folder = mkdtempSync(join(tmpdir(), "ipog-fit-"));
afterAll(() => rmSync(folder, { recursive: true }));

const fit = (model: string, ...flags: string[]) =>
  spawnSync(process.execPath, [MAIN, "fit", model, "-", ...flags], { input: TABLE, encoding: "utf8" });

it("says what it read, and prints the parameters with their errors", { timeout: 30_000 }, () => {
  const { stdout, stderr } = fit("y = a + b*t + c*t^2", "--fix", "c=0", "--bound", "a=0..");
  expect(stderr).toMatch(/Read 4 rows.*"note".*missing cell: line 4/s);
  expect(stdout).toMatch(/^b +1\.1 +0\.52 +-1\.14 to 3\.34$/m);
});

it("draws a plot in which texts stay texts, and keeps its curve out of the result", { timeout: 30_000 }, () => {
  const file = join(folder, "fit.svg");
  const { stdout } = fit("y = if(t < 9, a + b*t, 0)", "--json", "--plot", file, "--predict", "t=1");
  expect(JSON.parse(stdout).fit.predictions).toMatchObject([{ value: expect.closeTo(2.2, 8) }]);
  const svg = readFileSync(file, "utf8");
  expect(svg).toContain("y (&lt;script&gt;&amp;)");
  expect(svg).toContain("if(t &lt; 9");
  expect(svg.match(/<circle/g)).toHaveLength(8);
});

it("places a fault by the file's line", { timeout: 30_000 }, () => {
  const { status, stderr } = fit("y = a + b*log(t)");
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('Line 2: The model has no finite value where "t" is 0'),
  ]);
});
