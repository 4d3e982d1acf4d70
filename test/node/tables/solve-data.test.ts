import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { listsUsedBy, withTables } from "../../../src/cli/solve/data.ts";

const folder = mkdtempSync(join(tmpdir(), "ipog-tables-"));
const stderr = vi.spyOn(console, "error").mockImplementation(() => {});
afterAll(() => {
  stderr.mockRestore();
  rmSync(folder, { recursive: true });
});

async function dataFrom(tables, extra = {}) {
  const files = tables.map((_, at) => join(folder, `${at}.csv`));
  for (const [at, file] of files.entries()) writeFileSync(file, tables[at]);
  const variables = [{ name: "a", lower: 0, upper: 1 }];
  const problem = { expression: "sum((a*t[i] - y[i])^2 for i in 0..len(t)-1)", variables, ...extra };
  return (await withTables(problem, { data: files })).data;
}

const GAP = "t,y\n1,2\n2,\n3,4\n";

test("a row with a missing cell is left out, and standard error says so", async () => {
  expect(await dataFrom([GAP])).toEqual({ t: [1, 3], y: [2, 4] });
  expect(stderr.mock.lastCall[0]).toMatch(
    /0\.csv: Read 2 rows of t, y\.\n {2}Left out 1 row with a missing cell: line 3/,
  );
});

test("a row that may be a comment is read, as it has always been", async () => {
  expect(await dataFrom(["id,t,y\nA1,1,2\n#red,3,4\n"])).toEqual({ t: [1, 3], y: [2, 4] });
});

test.each([
  [["t\n1\n2\n3", "y\n1\nNA\n3"], {}, /Line 3, column "y", has no number, .* line up with "t"/],
  [[GAP], { constraints: ["a <= w[0]"], data: { w: [1, 2, 3] } }, /line up with "w"/],
  [[GAP], { variables: [{ name: "a", size: 3, lower: 0, upper: 1 }] }, /line up with "a"/],
  [["t,y\n1,2\n2,\n3,\n"], {}, /Line 3, .* a file each/],
  [["t,y\n1,\n,2\n"], {}, /No row has a number in every column/],
  [["t,why\n1,2"], {}, 'No column is headed "y". The headings are: t, why.'],
  [["t,y\n1,2", "y\n3"], {}, /An earlier table has a column for "y"/],
])("%j is refused", async (tables, extra, cause) => {
  await expect(dataFrom(tables, extra)).rejects.toThrow(cause);
});

test("the wanted columns are the lists in the texts that are not variables", () => {
  const variables = [{ name: "x", size: 2, lower: 0, upper: 1 }];
  const problem = {
    expression: "sum(x[0]*t [i] - µ[i] for i in 0..len(n)-1)",
    constraints: ["x[1] <= w[0]"],
    variables,
  };
  expect(listsUsedBy(problem)).toEqual(["t", "µ", "n", "w"]);
});
