import * as fc from "fast-check";
import { expect, test } from "vitest";
import { TableError } from "../../../src/tables/index.ts";
import { read } from "./read.ts";

const value = fc.option(
  fc.integer({ min: -99_999, max: 99_999 }).map((hundredths) => hundredths / 100),
  { freq: 8 },
);
const label = fc.constantFrom("A7", "Tube 12", "no lid", "2024-03-05", "12");
const row = fc.record({
  label,
  t: value,
  y: value,
  z: value,
  note: fc.constantFrom("", "", "ok", "lid off"),
  isAfterComment: fc.boolean(),
});
const table = fc.record({
  rows: fc.array(row, { maxLength: 12 }),
  order: fc.shuffledSubarray(["t", "y", "z"], { minLength: 3 }),
  hasLabels: fc.boolean(),
  hasNotes: fc.boolean(),
  units: fc.constantFrom("none", "heading", "row"),
  missing: fc.constantFrom("", "NA"),
  mark: fc.constantFrom(".", ","),
});
const FULL_ROW = { label: "A1", t: 1.25, y: 2.5, z: 3.75, note: "", isAfterComment: false };

const delimited = (separator) => (grid) =>
  grid.map((cells) => cells.map((cell) => (cell.includes(separator) ? `"${cell}"` : cell)).join(separator));
const aligned = (pad) => (grid) => {
  const widths = grid[0].map((_, at) => Math.max(...grid.map((cells) => cells[at].length)));
  return grid.map((cells) => cells.map((cell, at) => cell[pad](widths[at])).join("  "));
};

function write({ rows, order, hasLabels, hasNotes, units, missing, mark }, layOut) {
  const keys = [...(hasLabels ? ["label"] : []), ...order, ...(hasNotes ? ["note"] : [])];
  const cell = (content) =>
    typeof content === "number" ? content.toFixed(2).replace(".", mark) : (content ?? missing);
  const head = [keys.map((key) => (units === "heading" && order.includes(key) ? `${key} (m s)` : key))];
  if (units === "row") head.push(keys.map((key) => (order.includes(key) ? "mV" : "")));
  const all = [FULL_ROW, ...rows];
  const lines = layOut([...head, ...all.map((source) => keys.map((key) => cell(source[key])))]);
  return lines
    .map((line, at) => (all[at - head.length]?.isAfterComment ? `# waited, 5 min\n${line}` : line))
    .join("\n");
}

async function expectRightRows(source, layOut) {
  const { t, y } = await read(write(source, layOut));
  const hasAny = (pair) => pair.some((number) => number !== null);
  const expected = [FULL_ROW, ...source.rows].map((written) => [written.t, written.y]);
  expect(t.map((_, at) => [t[at], y[at]]).filter(hasAny)).toEqual(expected.filter(hasAny));
}

test("a table reads the same with any separator, and lined up to either side", async () => {
  const layouts = fc.constantFrom(...[",", ";", "\t", "|"].map(delimited), aligned("padStart"), aligned("padEnd"));
  await fc.assert(fc.asyncProperty(table, layouts, expectRightRows), { seed: 1, numRuns: 500 });
});

test("with single spaces, a table of numbers is read rightly or refused by line", async () => {
  const property = fc.asyncProperty(table, async (source) => {
    const squeeze = (grid) => grid.map((cells) => cells.filter(Boolean).join(" "));
    await expectRightRows({ ...source, hasLabels: false }, squeeze).catch((error) => {
      if (!(error instanceof TableError && /^Line \d/.test(error.message))) throw error;
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
