// Cuts lines at a separator, with the quoting of RFC 4180. A CSV library would stop at the first stray quote, but in a
// title or a comment that does no harm, so here it only marks its own row.
import { startsComment } from "./comments.ts";
import { isNumber } from "./numbers.ts";
import type { Row } from "./table.ts";

/** Cuts the row that begins at `start`, and says where it ends. */
function cutQuoted(text: string, start: number, separator: string): { row: Omit<Row, "line">; end: number } {
  const cell = new RegExp(` *"([^"]*(?:""[^"]*)*)" *(?=[${separator}\n]|$)|[^${separator}\n]*`, "y");
  const cells: string[] = [];
  let fault: string | undefined;
  for (cell.lastIndex = start; ; cell.lastIndex++) {
    const [raw = "", quoted] = cell.exec(text) ?? [];
    cells.push((quoted?.replaceAll('""', '"') ?? raw).trim());
    if (quoted === undefined && /^ *"[^"]*$/.test(raw)) fault = "opens a quote that never closes. Close or delete it.";
    if (text[cell.lastIndex] !== separator) return { row: { cells, fault }, end: cell.lastIndex };
  }
}

/** Two ditto marks, one above the other, make one cell of all that lies between them. */
function swallowsRow(cells: string[], separator: string): boolean {
  const numbers = cells.filter(isNumber).length;
  const isRow = (inner: string[]): boolean =>
    inner.length === cells.length && inner.filter(isNumber).length >= Math.max(numbers, 1);
  return cells.some(
    (cell) => cell.includes(separator) && cell.split("\n").some((line) => isRow(line.split(separator))),
  );
}

export function cutDelimited(lines: string[], firstLine: number, separator: string): Row[] {
  const text = lines.join("\n");
  const rows: Row[] = [];
  for (let at = 0, start = 0; at < lines.length; start += lines[at++].length + 1) {
    const line = firstLine + at;
    if (!lines[at].includes('"')) rows.push({ line, cells: lines[at].split(separator).map((cell) => cell.trim()) });
    else if (startsComment(lines[at])) rows.push({ line, ...cutQuoted(lines[at], 0, separator).row });
    else {
      const { row, end } = cutQuoted(text, start, separator);
      while (start + lines[at].length < end) start += lines[at++].length + 1;
      if (firstLine + at > line && swallowsRow(row.cells, separator)) {
        row.fault = `opens a quote that takes in the rows down to line ${firstLine + at}. Close or delete it.`;
      }
      rows.push({ line, ...row });
    }
  }
  return rows.filter(({ cells }) => cells.some(Boolean));
}
