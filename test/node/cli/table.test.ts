import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../../src/cli/failure.ts";
import { readColumns } from "../../../src/cli/table/columns.ts";
import { listsUsedBy } from "../../../src/cli/table/names.ts";

function read(file, decimal?, names = ["t", "y"]) {
  const { columns } = readColumns(Buffer.from(file), names, decimal);
  return Object.fromEntries(columns.map(({ name, values }) => [name, values]));
}

const PLAIN = "t,y\n0.5,1234.5\n2,-0.25\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["plain", PLAIN],
  ["a byte-order mark", `\ufeff${PLAIN}`],
  ["UTF-16", utf16(`\ufeff${PLAIN}`)],
  ["UTF-16 without a mark, big-endian", utf16(PLAIN).swap16()],
  ["a Windows code page", Buffer.from("t;y (°C);Ort\r\n0,5;1234,5;Köln\r\n2;-0,25;Köln\r\n", "latin1")],
  ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
  ["doubled carriage returns", PLAIN.replaceAll("\n", "\r\r\n")],
  ["semicolons, decimal commas and groups", "t;y\n0,5;1.234,5\n2;-0,25"],
  ["tabs, and spaces in groups", "t\ty\n0,5\t1\u202f234,5\n2\t−0,25"],
  ["quoted decimal commas", 't, y\n"0,5", "1234,5"\n2, "-0,25"'],
  ["money and accounting signs", 't,y\n.5,"$1,234.50"\n2E+00,(0.25)'],
  ["cells marked as text", 't,y\n\'0.5,="1234.5"\n2,-2.5D-1'],
  ["Excel's sep line", "sep=;\nt;y\n0.5;1234.5\n2;-0.25"],
  ["a title and blank rows", 'Decay of y, with t in 5" steps\n\n,,\nt,y,\n0.5,1234.5,\n,,\n2,-0.25,\n\n'],
  ["other columns", ',Day,y,Note,t\n0,1 May,1234.5,"two\nlines",0.5\n1,2 May,-0.25,#N/A,2'],
  ["headings with units and capitals", "T [s],Y (m)\n0.5,1234.5\n2,-0.25"],
  ["a heading that fits better", "T,t,y\n9,0.5,1234.5\n9,2,-0.25"],
  ["aligned columns under a comment", "# t     y\n 0.5  1234.5\n 2     -0.25\n"],
  ["joined files", "t,y\n0.5,1234.5\nt,y\n2,-0.25"],
  ["a Markdown fence", `\`\`\`csv\n${PLAIN}\`\`\`\n`],
])("%s", (_, file) => {
  expect(read(file)).toEqual({ t: [0.5, 2], y: [1234.5, -0.25] });
});

test.each([
  ["t;y\n1;1.234\n", /Line 2, column "y", .* ambiguous: it is 1.234 with --decimal point, or 1234 with/],
  ['t,y\n1,"1,234"\n', /ambiguous/],
  ["t;y\n0.5;1\n2;0,5\n", /mixed. Line 2, column "t", .* Line 3, column "y"/],
  ["t,y\n0,5,1,5\n", /Line 2 has more cells than the 2 headings/],
  ["t,y\n1,2\n\n3,\n", /Line 4, column "y", is empty/],
  ["t,y\n#N/A,2\n", /Line 2, column "t", holds "#N\/A"/],
  ["t,y\n1,5%\n", /percentage/],
  ["t,y\n1,10²\n", /not a finite number/],
  ["t,y\n1,1e999\n", /not a finite number/],
  ["t;y\n1;01.02.2024\n", /not a finite number/],
  ["id,t,y\na,1,2\nTotal,1,2\n", /Line 3 is marked "Total"/],
  ["t,y,y\n1,2,3\n", /Columns 2 and 3 are both headed "y"/],
  ['t,y,note\n1,2,"open\n3,4,x\n', /never closes/],
  ["1,2\n3,4\n", /No row has the heading "t" or "y"/],
  ["t,y\n", /no rows/],
  ["", /empty/],
  ["PK\x03\x04", /Save the sheet as CSV/],
])("%j is refused with its cause", (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test("the decimal mark is settled by the flag, by any other cell, or by commas as separators", () => {
  expect(read("t;y\n1;1.234", "point").y).toEqual([1.234]);
  expect(read("t;y\n1;1.234", "comma").y).toEqual([1234]);
  expect(read("t;y\n0,5;1.234").y).toEqual([1234]);
  expect(read("t,y\n1,1.234").y).toEqual([1.234]);
  expect(read("y\n1,5\n2").y).toEqual([1.5, 2]);
  expect(() => read("t;y\n1;0,5", "point")).toThrow("does not fit --decimal point");
});

test("any doubles come back exactly, with either mark", async () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const property = fc.property(fc.array(fc.tuple(double, double), { minLength: 1 }), (rows) => {
    const text = ["t;y", "0.5;0.5", ...rows.map((row) => row.join(";"))].join("\n");
    const expected = { t: [0.5, ...rows.map(([t]) => t)], y: [0.5, ...rows.map(([, y]) => y)] };
    expect(read(text)).toEqual(expected);
    expect(read(text.replaceAll(".", ","))).toEqual(expected);
  });
  await fc.assert(property, { seed: 1 });
});

test("any text gives finite numbers or a Failure", async () => {
  const unit = fc.constantFrom(..."ty01.,;\t \"'-e#\n\r|(");
  const property = fc.property(fc.constantFrom("", "t,y\n", "y\n"), fc.string({ unit }), (head, rest) => {
    try {
      return Object.values(read(head + rest)).every((values) => values.every(Number.isFinite));
    } catch (error) {
      return error instanceof Failure;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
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
