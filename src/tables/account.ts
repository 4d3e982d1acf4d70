// Words for people what was read from a table and what was left out.
import { type Column, type OmissionKind, quote, type Table } from "./table.ts";

const MOST_RANGES = 8;
const MOST_HEADINGS = 12;
const KINDS: Record<OmissionKind, string> = {
  title: "text above the headings",
  units: "units",
  heading: "repeated headings",
  comment: "comments",
  "commented-row": "rows commented out",
  text: "text without data",
  summary: "summary rows",
};

function shortList(items: string[], most: number): string {
  return items.length > most ? `${items.slice(0, most).join(", ")} and more` : items.join(", ");
}

/** As in "lines 2-4, 9". They must be in order. */
export function listLines(lines: number[]): string {
  const starts = lines.filter((line, at) => lines[at - 1] !== line - 1);
  const ends = lines.filter((line, at) => lines[at + 1] !== line + 1);
  const ranges = starts.map((start, at) => (start === ends[at] ? `${start}` : `${start}-${ends[at]}`));
  return `${lines.length === 1 ? "line" : "lines"} ${shortList(ranges, MOST_RANGES)}`;
}

function countRows(count: number): string {
  return `${count.toLocaleString("en")} ${count === 1 ? "row" : "rows"}`;
}

function describeColumn({ name, heading, unit }: Column): string {
  if (heading !== name) return `${name} (the column ${quote(heading)})`;
  return unit ? `${name} (${unit})` : name;
}

/** Whether each row has a number in every column. */
export function completeRows({ columns, lines }: Table): boolean[] {
  return lines.map((_, row) => columns.every(({ values }) => values[row] !== null));
}

/** One sentence a line. A row with a missing cell counts as left out, as it is by a fit and by `--data`. */
export function describeTable(table: Table): string[] {
  const { columns, lines, sheet, headings, leftOut, remarks } = table;
  const isComplete = completeRows(table);
  const [read, incomplete] = [true, false].map((wanted) => lines.filter((_, row) => isComplete[row] === wanted));
  const source = sheet === undefined ? "" : ` from the sheet ${quote(sheet)}`;
  const account = [`Read ${countRows(read.length)} of ${columns.map(describeColumn).join(", ")}${source}.`];
  const unused = headings.filter((heading) => !columns.some((column) => column.heading === heading));
  if (unused.length > 0) account.push(`Columns not used: ${shortList(unused.map(quote), MOST_HEADINGS)}.`);
  if (incomplete.length > 0) {
    account.push(`Left out ${countRows(incomplete.length)} with a missing cell: ${listLines(incomplete)}.`);
  }
  for (const [kind, words] of Object.entries(KINDS)) {
    const omissions = leftOut.filter((omission) => omission.kind === kind);
    if (omissions.length === 0) continue;
    const example = `${quote(omissions[0].text)}${omissions.length > 1 ? " and so on" : ""}`;
    account.push(`Left out ${words}: ${listLines(omissions.map(({ line }) => line))} (${example}).`);
  }
  return [...account, ...remarks];
}
