import { Failure } from "../failure.ts";
import { matchHeadings } from "./names.ts";
import { type DecimalMark, readNumbers } from "./numbers.ts";
import { findLayout, type Row } from "./rows.ts";
import { decodeTable } from "./text.ts";

const TOTAL = /^((grand |sub-?)?totals?|sum|summe|gesamt|somme|totale|totaal):?$/i;
/** These may also be a category's name, so they count in the last row only. */
const AVERAGE = /^(mean|average|avg|mittelwert|moyenne):?$/i;

export interface Table {
  headings: string[];
  columns: { name: string; heading: string; values: number[] }[];
}

/** Refuses the rows whose numbers would be read without complaint, but wrongly. */
function checkRows(rows: Row[], header: Row): void {
  if (rows.length === 0) throw new Failure(`There are no rows below the headings on line ${header.line}.`);
  const width = header.cells.findLastIndex(Boolean) + 1;
  for (const row of rows) {
    const { line, cells } = row;
    if (cells.slice(width).some(Boolean)) {
      const advice = "Give each column a heading, and put quotes around a cell that holds the separator.";
      throw new Failure(`Line ${line} has more cells than the ${width} headings on line ${header.line}. ${advice}`);
    }
    const label = cells.find((cell) => TOTAL.test(cell) || (row === rows.at(-1) && AVERAGE.test(cell)));
    if (label) throw new Failure(`Line ${line} is marked "${label}", so it seems not to be data. Delete or rename it.`);
  }
}

/** The columns of a CSV file that are headed by any of `names`. Throws a Failure that names the line and the cause. */
export function readColumns(bytes: Uint8Array, names: string[], decimal?: DecimalMark): Table {
  const { separator, header, rows: below } = findLayout(decodeTable(bytes), names);
  const matches = Array.from(matchHeadings(header.cells, names), ([name, places]) => {
    if (places.length === 1) return { name, at: places[0], heading: header.cells[places[0]] };
    throw new Failure(`Columns ${places.map((at) => at + 1).join(" and ")} are both headed "${name}". Rename one.`);
  });
  // Files that were joined repeat their headings.
  const rows = below.filter(({ cells }) => !matches.every(({ at, heading }) => cells[at] === heading));
  checkRows(rows, header);
  const cells = rows.flatMap(({ line, cells: row }) =>
    matches.map(({ at, heading }) => ({ text: row[at] ?? "", place: `Line ${line}, column "${heading}",` })),
  );
  const numbers = readNumbers(cells, decimal, separator === "," || separator === " " || header.cells.length === 1);
  return {
    headings: header.cells.filter(Boolean),
    columns: matches.map(({ name, heading }, k) => ({
      name,
      heading,
      values: rows.map((_, row) => numbers[row * matches.length + k]),
    })),
  };
}
