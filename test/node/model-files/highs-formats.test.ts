import * as fc from "fast-check";
import { expect, it } from "vitest";
import { ModelFileError } from "../../../src/model-files/file-model.ts";
import { readHighsFormat } from "../../../src/model-files/highs-formats.ts";
import { toProblem } from "../../../src/model-files/to-problem.ts";
import { optimize } from "../../../src/run/index.ts";

const FILES = {
  lp: `\\ Tables and chairs
Maximize
 profit: 5 tables + 2 chairs + 10
Subject To
 wood: 4 tables
   + chairs <= 14.5
 pairs: chairs - tables <= 2
Bounds
 chairs <= 9
General
 tables
End
`,
  mps: `NAME WORKSHOP
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L pairs
COLUMNS
 M1 'MARKER' 'INTORG'
 tables profit 5 wood 4
 tables pairs -1
 M2 'MARKER' 'INTEND'
 chairs profit 2 wood 1
 chairs pairs 1
RHS
 R profit -10 wood 14.5
 R pairs 2
BOUNDS
 PL B tables
 UP B chairs 9
ENDATA
`,
};
const read = (text, format) => readHighsFormat(text.split("\n"), format);
const solve = (text, format) => optimize({ problem: toProblem(read(text, format)).problem, seed: 1 });

it.each(Object.entries(FILES))("solves a model in the format %s", (format, text) => {
  expect(solve(text, format)).toMatchObject({
    verdict: "optimal",
    best: { value: 30, variables: { tables: 3, chairs: 2.5 } },
  });
});

it.each([
  ["lp", "End", "SOS\n s: S1:: tables:1 chairs:2\nEnd"],
  ["lp", "General", "sos\n\ns: S1::\n  chairs : 2 \\ a note\n  tables:1\nGeneral"],
  ["mps", "ENDATA", "SOS\n S1 s\n    tables 1\n    chairs 2\nENDATA"],
  ["mps", "ENDATA", "SOS\n S1 SOS s 1\n    s chairs:2\n    s tables 1\nENDATA"],
])("reads a special ordered set in %s (%#)", (format, from, to) => {
  const text = FILES[format].replace(from, to);
  expect(read(text, format).sets).toEqual([{ members: [0, 1], width: 1 }]);
  expect(solve(text, format)).toMatchObject({ verdict: "optimal", best: { value: 25 } });
});

it("reads the sense as PuLP writes it, and a lone upper bound as CBC does", () => {
  expect(read(`*SENSE:Maximize\n${FILES.mps.replace(/OBJSENSE\s+MAX\n/, "")}`, "mps").maximizes).toBe(true);
  const { columns } = read(FILES.lp.replace(" chairs <= 9", "chairs <= -2\n chairs Free"), "lp");
  expect(columns[1]).toMatchObject({ lower: -Infinity, upper: -2 });
});

it("reads a quadratic objective", () => {
  const { best } = solve("Minimize\n -3 x + [ 2 x^2 + 2 x * y + 2 y^2 ] / 2\nSubject To\nBounds\n y free\nEnd", "lp");
  expect(best.variables).toEqual({ x: expect.closeTo(2, 6), y: expect.closeTo(-1, 6) });
});

it("gathers a large model into families, and keeps the way back to its columns", () => {
  const count = 8000;
  const each = (text) => Array.from({ length: count }, (_, k) => text(k));
  const rows = each((k) => ` r${k}: a${k} + b${k} ${[">=", "="][k % 2]} ${1.5 + (k % 3)}`);
  const text = [
    "Minimize",
    ...each((k) => ` + a${k} + 3 b${k}`),
    "Subject To",
    ...rows,
    "General",
    " a0 a1",
    "End",
  ].join("\n");
  const { problem, places, rowsOfTexts } = toProblem(read(text, "lp"));
  const { verdict, best } = optimize({ problem, seed: 1, gapTolerance: 1e-7 }, "job");
  expect([verdict, rowsOfTexts]).toEqual(["optimal", null]);
  expect(places.slice(0, 6).map((place) => best.x[place])).toEqual([2, 0, 2, 0.5, 3.5, 0]);
});

it.each([
  ["lp", "End", "SOS\n s: S1:: tables:1 stools:2\nEnd", "Line 13: There is no variable stools."],
  ["lp", "End", "SOS\n s: S3:: tables:1 chairs:2\nEnd", "Line 13: "],
  ["mps", "ENDATA", "SOS\n S1 s\n    tables\nENDATA", 'Line 23: "tables" is neither'],
  ["lp", "chairs - tables", "[ chairs * tables ]", "Line 7: Quadratic constraints are not supported."],
  ["lp", "End", "Semi-continuous\n chairs\nEnd", "chairs is semi-continuous"],
  ["lp", "- tables <= 2", "- tables <= <= 2", "Line 7: "],
  ["lp", "End", "", 'without "End"'],
  ["mps", "chairs pairs", "chairs pears", /^Line 14: .*pears/],
  ["mps", "wood 14.5", "wood 14,5", 'Line 16: "14,5" is not a number.'],
  ["mps", "wood 4", "wood four", "Line 10: "],
  ["mps", "profit 2", "profit 2,5", "Line 13: "],
  ["lp", "14.5", "14,5", "Line 6: Decimal commas"],
  ["lp", "4 tables", "4,5 tables", "Line 5: "],
])("refuses %s with %j changed to %j", (format, from, to, message) => {
  expect(() => read(FILES[format].replace(from, to), format)).toThrow(message);
});

it.each(Object.entries(FILES))("answers a damaged %s file with a model or a message", async (format, text) => {
  const property = fc.property(
    fc.nat(text.length),
    fc.nat(6),
    fc.constantFrom("", "\n", " ", "-", "e9", ":", "\0", "é"),
    (at, cut, put) => {
      try {
        return read(text.slice(0, at) + put + text.slice(at + cut), format).columns.length > 0;
      } catch (error) {
        return error instanceof ModelFileError;
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
