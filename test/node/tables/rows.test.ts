import { describe, expect, test } from "vitest";
import { describeTable, readTable } from "../../../src/tables/index.ts";
import { read, tableOf } from "./read.ts";

const FOUR = { t: [1, 2, 3, 6], y: [2.5, 4.5, 7, 10] };
const lines = (...texts) => `${texts.join("\n")}\n`;
const labelled = (labels, separator = ",") =>
  labels.map((label, at) => [label, FOUR.t[at], FOUR.y[at]].join(separator)).join("\n");
const BARE = "1,2.5\n2,4.5\n3,7\n6,10";
const SPACED = BARE.replaceAll(",", " ");

/** Each case is a name, a file that holds the four rows, and what is left out of it by line. */
function readsFourRows(cases) {
  test.each(cases)("%s", async (_, file, leftOut = {}) => {
    const table = await tableOf(file);
    expect(Object.fromEntries(table.columns.map(({ name, values }) => [name, values]))).toEqual(FOUR);
    expect(Object.fromEntries(table.leftOut.map(({ line, kind }) => [line, kind]))).toEqual(leftOut);
  });
}

describe("headings", () => {
  readsFourRows([
    ["a columns line", lines("# y against t", "# columns: t y", SPACED), { 1: "title" }],
    ["a columns line with commas", lines("# Columns: t, y", SPACED)],
    ["a columns line with spaces, above commas", lines("% t y", BARE)],
    ["a columns line with a comment below", lines("#t,y", "# gain 3", BARE), { 2: "comment" }],
    ["a numbered columns line", lines("# 1:t 2:y", SPACED)],
    ["a comment for each column", lines("# Column 1: t (s)", "# Column 2: y (V)", SPACED), { 1: "title" }],
    ["a title that holds the names", lines("y t", "t y", SPACED), { 1: "title" }],
    [
      "a title that holds the names, and a number",
      lines("y t", "gain 3", "", "t y", SPACED),
      { 1: "title", 2: "title" },
    ],
    ["a title above a columns line", lines("y vs t", "# t y z", SPACED.replace(/$/gm, " 0")), { 1: "title" }],
    ["a title above a columns line with tabs", lines("y t", "#t\ty", BARE.replaceAll(",", "\t")), { 1: "title" }],
    ["full-width brackets and commas", lines("t（s），y【mV】", BARE.replaceAll(",", "，"))],
    ["full-width brackets and spaces", lines("t （s）\u3000y ［mV］", SPACED)],
    ["quotes and emphasis", lines("'t',**y (mV)**", BARE)],
    ["settings above the table", lines("t,20", "y,5", "t,y", BARE), { 1: "title", 2: "title" }],
    ["a column headed #", lines("#,t,y", labelled([1, 2, 3, 4]))],
    ["a column headed #, with spaces", lines("#  t  y", labelled([1, 2, 3, 4], "  "))],
    ["units after a slash", lines("t/s,y / mV", BARE)],
    ["units with spaces", lines("t (deg C) y [m/s]", SPACED)],
    ["a row of units", lines("t,y", "[1/s],-", BARE), { 2: "units" }],
    ["a row of no units", lines("t,y", "-,-", BARE), { 2: "units" }],
    ["a row of units, one blank", lines("t,y", ",mV", BARE), { 2: "units" }],
    ["a row of units, with spaces", lines("t y", "(deg C) (1/s)", SPACED), { 2: "units" }],
    ["a heading on two lines", lines('"t\n(s)",y', BARE)],
    ["a Markdown table", lines("| t | y |", "|:-:|--:|", BARE.replace(/(.*),(.*)/g, "| $1 | $2 |"))],
    ["headings in a comment, and again", lines("# t,y", "1,2.5", "2,4.5", "t,y", "3,7", "6,10"), { 4: "heading" }],
    ["a rule", lines("t y", "--- ---", SPACED)],
    [
      "joined files",
      lines("t,y", "s,V", "1,2.5", "2,4.5", "t,y", "s,V", "3,7", "6,10"),
      { 2: "units", 5: "heading", 6: "units" },
    ],
  ]);

  test("a parameter takes no column by a loose reading, once two columns are found", async () => {
    const options = { names: ["y", "a", "t"], mayBeParameters: true };
    expect(Object.keys(await read("t,y,A,a/b\n1,2,3,4", options))).toEqual(["t", "y"]);
    expect(Object.keys(await read("T,Y\n1,2", options))).toEqual(["t", "y"]);
  });
});

describe("comments", () => {
  readsFourRows([
    [
      "among the rows",
      lines("t,y", "1,2.5", '# a 5" lens, "new', "2,4.5 # odd, very", "// x", "3,7", "6,10"),
      { 3: "comment", 4: "comment", 5: "comment" },
    ],
    [
      "at the end of a spaced row",
      lines("t y", "1 2.5 # 3 tries", "2 4.5 #odd", "3 7", "6 10"),
      { 2: "comment", 3: "comment" },
    ],
    ["a row of numbers", lines("t,y", "#0,9", BARE), { 2: "commented-row" }],
    ["a spaced row of numbers", lines("t y", "# 0 9", SPACED), { 2: "commented-row" }],
    ["a labelled row", lines("id,t,y", "#A0,0,9", labelled(["A1", "A2", "A3", "B1"])), { 2: "commented-row" }],
    ["a numbered row", lines("id,t,y", "# 1,0,9", labelled([2, 3, 4, 5])), { 2: "commented-row" }],
    ["labels", lines("id,t,y", labelled(["# 1", "# 2", "#3", "# 4"]))],
    [
      "labels, one switched off",
      lines("id,t,y", "## 0,0,9", "# lamp, 5, 6", labelled(["# 1", "# 2", "# 3", "# 4"])),
      { 2: "commented-row", 3: "comment" },
    ],
    ["labels among others", lines("id,t,y", labelled(["blank", "# 1", "# 2", "# 3"]))],
    [
      "labels, and a comment",
      lines("id t y", "# seen at 5", labelled(["# 1", "# 2", "# 3", "# 4"], " ")),
      { 2: "comment" },
    ],
    ["colours", lines("id,t,y", labelled(["red", "#ffffff", "#00ff00", "blue"]))],
    ["labels that end in a number", lines("id,t,y", labelled(["lot #1", "lot #2", "lot # 3", "% fat"]))],
    ["a closing note", lines("t,y", BARE, "", "Source: lab 3, May"), { 7: "text" }],
    ["a closing sentence", lines("t y", SPACED, "Measured on 3 May"), { 6: "text" }],
    ["a closing count", lines("t y", SPACED, "(4 rows)"), { 6: "text" }],
    ["a title between rows", lines("t,y", "1,2.5", "2,4.5", "Second day", "3,7", "6,10"), { 4: "text" }],
  ]);
});

describe("summaries", () => {
  const states = labelled(["NY", "OH", "PA", "SD"]);
  readsFourRows([
    ["under numbered rows", lines("n,t,y", labelled([1, 2, 3, 4]), "SD,9,9", "Q1,1,1"), { 6: "summary", 7: "summary" }],
    [
      "under a state that is named like one",
      lines("id,t,y", states, "Mean,3.0,6.0", "S.E.,1,2"),
      { 6: "summary", 7: "summary" },
    ],
    ["alone, and borne out", lines("id,t,y", labelled([..."abcd"]), "SD,2.16,3.24"), { 6: "summary" }],
    ["in a column that is read", lines("t,y", BARE, "Average:,6"), { 6: "summary" }],
    [
      "of each group",
      lines("id,t,y", "a,1,2.5", "b,2,4.5", "Avg,1.5,3.5", "c1,3,7", "d1,6,10", "Avg,4.5,8.5"),
      { 4: "summary", 7: "summary" },
    ],
    ["with a longer label", lines("id,t,y", labelled([..."abcd"]), "Mean of all,3,6"), { 6: "summary" }],
    ["a median", lines("id,t,y", labelled([..."abcd"]), "Median,2.5,5.75"), { 6: "summary" }],
    [
      "with labels of another kind",
      lines("id,t,y", labelled(["S1", "S2", "S3", "S4"]), "x̄,3,6", "s,2.2,3.2"),
      { 6: "summary", 7: "summary" },
    ],
    ["scenarios", lines("id,t,y", labelled(["Std Error", "min", "mean", "max"]))],
    ["with no label", lines("id,t,y", labelled([..."abcd"]), ",12,24"), { 6: "summary" }],
    ["with two words, spaced", lines("n t y", labelled([1, 2, 3, 4], " "), "Std dev 2.2 3.2"), { 6: "summary" }],
    ["labels that are categories", lines("id,t,y", labelled(["min", "average", "max", "average"]))],
    ["a column of units", lines("t,unit,y", BARE.replaceAll(",", ",min,"))],
    ["notes beside the table", lines("t,y", BARE.replace("4.5", "4.5,,Total,24"))],
  ]);

  test("a row that may be a mean or a mark for no reading is read, with a remark", async () => {
    const { remarks } = await tableOf(lines("t,y", BARE, "3,6", "4,-999"));
    expect(remarks).toEqual([expect.stringMatching(/^Line 6 .* mean/), expect.stringMatching(/-999 .* line 7/)]);
  });
});

describe("cells set apart by spaces", () => {
  readsFourRows([
    [
      "labels with spaces",
      lines(
        "id        t     y  note",
        "Blank     1   2.5  new lamp",
        "Tube 1    2   4.5",
        "Tube 2    3     7",
        "Tube 10   6    10",
      ),
    ],
    [
      "labels that outrun their heading",
      lines("id      t    y", labelled(["Tube 1", "Tube 2", "Tube 3", "Tube 4"], "  ")),
    ],
    ["headings with spaces", lines("Elapsed time   t   y", labelled([5, 6, 7, 8], "  "))],
    [
      "gaps of one width, which line up by chance",
      lines("t   id(s)   y", "1   c   2.5", '2   "a b"   4.5', "3   c   7", "6   c   10"),
    ],
    ["dates with times", lines("when t y", labelled(Array(4).fill("2024-01-02 10:00"), " "))],
    ["a remark on some rows", lines("t y note", "1 2.5 too hot", "2 4.5", "3 7 ok", "6 10")],
    ["no remark on any row", lines("id t y note", labelled(["#1", "#2", "#3", "#4"], " "))],
    ["a last column that is never filled", lines("t y z", SPACED)],
    ["a frame as pandas prints it", lines("   t     y", "0  1   2.5", "1  2   4.5", "2  3   7.0", "3  6  10.0")],
    ["a frame as R writes it", lines('"t" "y"', labelled(['"1"', '"2"', '"3"', '"4"'], " "))],
    ["tabs that line cells up", lines("t\t\ty", "1\t\t2.5", "2.0000000\t4.5", "3\t\t7", "6\t\t10")],
  ]);

  test("a blank cell is found by its place", async () => {
    expect((await read(lines("# t y z", "   1.0   2.0   3.0", "   4.0         6.0"))).y).toEqual([2, null]);
    expect(await read(lines("  t     y   z", "  1         5", "      2.5   6", "  3   4.5"))).toEqual({
      t: [1, null, 3],
      y: [null, 2.5, 4.5],
    });
  });
});

test.each(["", "NA", "n/a", "NaN", "null", "-", "—", "#N/A", "#DIV/0!"])("%j is a missing cell", async (cell) => {
  expect(await read(`t,y\n${cell},1\n2,${cell}\n3,4`)).toEqual({ t: [null, 2, 3], y: [1, null, 4] });
});

test.each([
  [lines("t y z", "1.5 22.5 3", "10.5 4", "2 3 4"), /Line 3 holds "10.5 4".* Write NA/],
  [lines("# t y", "1 2 3"), /Line 2 holds "1 2 3"/],
  [lines("t y z", "1 2 3", "4 6"), /Line 3 holds "4 6"/],
  [lines("id t y note", "Blank 1 2 new", "Tube 1 3 4"), /Line 3 holds "Tube 1 3 4"/],
  [lines("Elapsed time t y z", "1 2 3 4", "5 6 7 8"), /Line 2 holds/],
  [lines("id,t,y", "A1,1,2", "#red,3,4"), /Line 3 begins "#red", which may be a label or a comment/],
  [lines("id,t,y", "# 1,about 1,2", "# 2,3,4"), /Line 2, column "t", holds "about 1"/],
  [lines("id,t,y", "poor,1,2", "good,3,4", "average,9,9"), /Line 4 is marked "average"/],
  [lines("id,t,y", labelled([..."abcd"]), "Mean,3,6", "Slope,1,2"), /Line 7 is marked "Slope"/],
  [lines("t,y,note", '1,2,"', '3,4,"', "5,6,"), /Line 2 opens a quote that takes in the rows down to line 3/],
  [lines("t,y", "1,2", "y,t", "3,4"), /Line 3, column "t", holds "y"/],
  [lines("t,y", "1,2", "3,<0.1"), /Line 3, column "y", holds "<0.1"/],
  [lines("t,y", "1,2", "inf,inf"), /Line 3, column "t", holds "inf"/],
  [lines("t,y", "1,", "2,NA"), /"y" has no numbers/],
])("%j is refused", async (file, cause) => {
  await expect(read(file)).rejects.toThrow(cause);
});

test.each([
  [lines("id,t,y", labelled(["A1", "#red", "A3", "A4"])), /^Line 3 begins "#red"/],
  [lines("id,t,y", labelled(["cost", "plan", "actual", "variance"])), /^Line 5 is marked "variance"/],
  [lines("t y z", "1 2.5 8", "2 4.5", "3 7 9", "6 10 8"), /too few cells.* line 3/],
])("%j is refused, or where doubtful rows are kept, read with a remark", async (file, remark) => {
  await expect(read(file)).rejects.toThrow(/^Line [35]/);
  expect(await read(file, { keepsDoubtfulRows: true })).toEqual(FOUR);
  expect((await tableOf(file, { keepsDoubtfulRows: true })).remarks).toEqual([expect.stringMatching(remark)]);
});

test("a short row whose number belongs to the next column is never kept", async () => {
  const file = lines("t y z", "1 2.5 80", "2 85", "3 7 90", "6 10 80");
  await expect(read(file, { keepsDoubtfulRows: true })).rejects.toThrow(/^Line 3 holds "2 85"/);
});

test("powers of ten may be written out", async () => {
  expect(await read("t,y\n2×10^-3,2.5·10⁻³\n1 x 10^2,−4×10²")).toEqual({ t: [0.002, 100], y: [0.0025, -400] });
});

test("the account tells of every line that is not data", async () => {
  const pasted = lines(
    "Run 7",
    "id\tTime\ty",
    "\ts\tmV",
    "1\t1\t2",
    "2\t2\t",
    "# warm",
    "#3\t3\t9",
    "4\t4\t5",
    "Total\t7\t7",
  );
  expect(describeTable(await readTable(pasted, { names: ["time", "y"] }))).toEqual([
    'Read 2 rows of time (the column "Time"), y (mV).',
    'Columns not used: "id".',
    "Left out 1 row with a missing cell: line 5.",
    'Left out text above the headings: line 1 ("Run 7").',
    'Left out units: line 3 ("s mV").',
    'Left out comments: line 6 ("# warm").',
    'Left out rows commented out: line 7 ("#3 3 9").',
    'Left out summary rows: line 9 ("Total").',
  ]);
});
