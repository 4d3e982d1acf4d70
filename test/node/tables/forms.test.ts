import * as fc from "fast-check";
import { expect, test } from "vitest";
import { TableError } from "../../../src/tables/index.ts";
import { read } from "./read.ts";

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
])("%s", async (_, file) => {
  expect(await read(file)).toEqual({ t: [0.5, 2], y: [1234.5, -0.25] });
});

test.each([
  ["t;y\n1;1.234\n", /Line 2, column "y", .* ambiguous: it is 1.234 with --decimal point, or 1234 with/],
  ['t,y\n1,"1,234"\n', /ambiguous/],
  ["t;y\n0.5;1\n2;0,5\n", /mixed. Line 2, column "t", .* Line 3, column "y"/],
  ["t,y\n0,5,1,5\n", /Line 2 has more cells than the 2 headings/],
  ["t,y\n1,5%\n", /percentage/],
  ["t,y\n1,10²\n", /not a finite number/],
  ["t,y\n1,1e999\n", /not a finite number/],
  ["t;y\n1;01.02.2024\n", /not a finite number/],
  ["t,y,y\n1,2,3\n", /Columns 2 and 3 are both headed "y"/],
  ['t,y,note\n1,2,"open\n3,4,x\n', /never closes/],
  ["1,2\n3,4\n", /No row has the heading "t" or "y"/],
  ["t,y\n", /no rows/],
  ["", /empty/],
  ["PK\x03\x04", /Save the sheet as CSV/],
])("%j is refused with its cause", async (file, cause) => {
  await expect(read(file)).rejects.toThrow(cause);
});

test("the decimal mark is settled by the flag, by any other cell, or by commas as separators", async () => {
  expect((await read("t;y\n1;1.234", { decimal: "point" })).y).toEqual([1.234]);
  expect((await read("t;y\n1;1.234", { decimal: "comma" })).y).toEqual([1234]);
  expect((await read("t;y\n0,5;1.234")).y).toEqual([1234]);
  expect((await read("t,y\n1,1.234")).y).toEqual([1.234]);
  expect((await read("y\n1,5\n2")).y).toEqual([1.5, 2]);
  await expect(read("t;y\n1;0,5", { decimal: "point" })).rejects.toThrow("does not fit --decimal point");
});

test("any doubles come back exactly, with either mark", async () => {
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const property = fc.asyncProperty(fc.array(fc.tuple(double, double), { minLength: 1 }), async (rows) => {
    const text = ["t;y", "0.5;0.5", ...rows.map((row) => row.join(";"))].join("\n");
    const expected = { t: [0.5, ...rows.map(([t]) => t)], y: [0.5, ...rows.map(([, y]) => y)] };
    expect(await read(text)).toEqual(expected);
    expect(await read(text.replaceAll(".", ","))).toEqual(expected);
  });
  await fc.assert(property, { seed: 1 });
});

test("any text gives finite numbers or a TableError", async () => {
  const unit = fc.constantFrom(..."ty01.,;\t \"'-e#\n\r|(");
  const property = fc.asyncProperty(
    fc.constantFrom("", "t,y\n", "y\n", "t y\n", "a  t  y\n"),
    fc.string({ unit }),
    async (head, rest) => {
      try {
        return Object.values(await read(head + rest)).every((values) =>
          values.every((value) => Number.isFinite(value ?? 0)),
        );
      } catch (error) {
        return error instanceof TableError;
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
