// From a layout to the table: its rows of data, read as numbers, and the record of all else.
import { listLines } from "./account.ts";
import { checkCells, labelPlacesOf, readBody, shortRowsOf } from "./body.ts";
import { unitIn } from "./headings.ts";
import { type Layout, placesOf, SPACES } from "./layout.ts";
import { type Cell, findDecimalMark, isNumber, readCell } from "./numbers.ts";
import { findSummaries } from "./summaries.ts";
import {
  type Column,
  type Doubt,
  type Omission,
  quote,
  type Row,
  type Table,
  TableError,
  type TableOptions,
  textOf,
} from "./table.ts";

/** Loggers write these for a reading that failed. */
const SENTINEL = /^-9{3,}(\.9+)?$/;
/** Further doubts are told by their lines alone. */
const MOST_DOUBTS = 2;

function* cellsOf(rows: Row[], header: Row, places: number[]): Generator<Cell> {
  for (const { line, cells } of rows) {
    for (const at of places) yield { text: cells[at] ?? "", line, heading: header.cells[at] };
  }
}

function checkHeadings({ header, matches }: Layout): void {
  for (const [name, places] of matches) {
    if (places.length === 1) continue;
    const columns = places.map((at) => at + 1).join(" and ");
    throw new TableError(`Columns ${columns} are both headed "${name}" on line ${header.line}. Rename one.`);
  }
}

function checkColumn({ heading, values }: Column, { header, sheet }: Layout): void {
  if (values.some((value) => value !== null)) return;
  const advice = sheet === undefined ? "Fill it in" : "If it holds formulas, open and save the workbook";
  throw new TableError(
    `The column ${quote(heading)} has no numbers below line ${header.line}. ${advice}, or use another.`,
  );
}

function remarksOfDoubts(doubts: Doubt[], keepsDoubtfulRows: boolean): string[] {
  const grave = doubts.find(({ advice }) => advice);
  if (grave && !keepsDoubtfulRows) throw new TableError(`Line ${grave.line} ${grave.cause}. ${grave.advice}`);
  const remarks = doubts.slice(0, MOST_DOUBTS).map(({ line, cause }) => `Line ${line} ${cause}. It was read as data.`);
  const rest = doubts
    .slice(MOST_DOUBTS)
    .map(({ line }) => line)
    .sort((a, b) => a - b);
  return rest.length > 0 ? [...remarks, `Also in doubt, and read as data: ${listLines(rest)}.`] : remarks;
}

function remarksOn(columns: Column[], rows: Row[], layout: Layout): string[] {
  const remarks = columns.flatMap(({ heading, values }) => {
    const lines = rows
      .filter((_, at) => (values[at] ?? 0) < 0 && SENTINEL.test(`${values[at]}`))
      .map(({ line }) => line);
    if (lines.length === 0) return [];
    return `In ${quote(heading)}, a value such as -999 was read as a number: ${listLines(lines)}. Write NA if it is missing.`;
  });
  const short = shortRowsOf(rows, layout).map(({ line }) => line);
  if (short.length > 0) remarks.push(`Rows with too few cells were taken to lack the last ones: ${listLines(short)}.`);
  return remarks;
}

export function readColumns(layout: Layout, { decimal, keepsDoubtfulRows = false }: TableOptions): Table {
  const { header, matches, separator, sheet } = layout;
  checkHeadings(layout);
  const places = placesOf(matches);
  const body = readBody(layout);
  const pointIsUsual = separator === "," || separator === SPACES || header.cells.length === 1;
  const trusted = body.rows.filter(({ fault }) => !fault);
  const mark = decimal ?? findDecimalMark(cellsOf(trusted, header, places), pointIsUsual);
  const { summaries, doubts } = findSummaries(body.rows, places, labelPlacesOf(layout), mark);
  const remarks = remarksOfDoubts([...body.doubts, ...doubts], keepsDoubtfulRows);
  const rows = body.rows.filter((row) => !summaries.has(row));
  if (rows.length === 0) throw new TableError(`There are no rows below the headings on line ${header.line}.`);
  checkCells(rows, layout, keepsDoubtfulRows);

  const inOrder = [...matches].sort(([, [a]], [, [b]]) => a - b);
  const columns = inOrder.map(([name, [at]]): Column => {
    const heading = header.cells[at];
    const unitCell = body.units?.cells[at];
    const unit = unitCell ? (unitIn(unitCell) ?? unitCell) : unitIn(heading);
    return { name, heading, unit, values: Array.from(cellsOf(rows, header, [at]), (cell) => readCell(cell, mark)) };
  });
  for (const column of columns) checkColumn(column, layout);
  const leftOut: Omission[] = [
    ...layout.above().map((title) => ({ kind: "title" as const, ...title })),
    ...body.leftOut,
    ...Array.from(summaries, (row) => {
      const text = row.cells.find((cell) => cell && !isNumber(cell)) ?? textOf(row);
      return { kind: "summary" as const, line: row.line, text };
    }),
  ];
  return {
    columns,
    lines: rows.map(({ line }) => line),
    sheet,
    headings: header.cells.filter((cell) => cell && !isNumber(cell)),
    leftOut: leftOut.sort((a, b) => a.line - b.line),
    remarks: [...remarks, ...remarksOn(columns, rows, layout)],
  };
}
