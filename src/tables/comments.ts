// A leading `#` may begin a comment, switch a row off, or be part of a label such as `# 1`. The other rows show which.
import { isMissing, isNumber, isValue } from "./numbers.ts";
import { type Doubt, quote, type Row } from "./table.ts";

/** The fence around a pasted table counts as a comment too. */
const MARK = /^\s*(#+|%+|\/\/|!(?=\s)|```)\s*/;
const COLOUR = /^[\da-f]{6}$/i;

export function startsComment(text: string): boolean {
  return MARK.test(text) && !isMissing(/#[\w/¡]*[!?]?/.exec(text)?.[0] ?? text);
}

/** Blanks out the mark and a lead such as `columns:`, so that the headings keep their places on the line. */
export function uncommentHeadings(line: string): string {
  return line.replace(/^\s*(#+|%+|\/\/|!)(\s*[\p{L} ]{3,20}[:=])?/u, (lead) => lead.replace(/[^\t]/g, " "));
}

/** The headings that comments such as `# Column 2: y` give one by one, on the last of those lines. */
export function listedHeadings(lines: string[]): Row[] {
  const header: Row = { line: 0, cells: [] };
  for (const [at, line] of lines.entries()) {
    const [, number, heading] = /^\s*[#%]+\s*col(?:umn|\.)?\s*(\d+)\s*[:=]\s*(.+)/i.exec(line) ?? [];
    if (Number(number) !== header.cells.length + 1) continue;
    header.line = at + 1;
    header.cells.push(heading.trim());
  }
  return header.line > 0 ? [header] : [];
}

/** `S12` and `T3` have one shape, and so have any two dates. */
function shapeOf(label: string): string {
  if (isNumber(label)) return "0";
  return COLOUR.test(label) ? "colour" : label.replace(/\p{L}+/gu, "a").replace(/\d+/g, "0");
}

function holdsData(cells: string[], places: number[]): boolean {
  return places.every((at) => isValue(cells[at])) && places.some((at) => isNumber(cells[at]));
}

/** Gives a function that tells what a row is by its mark, and adds to `doubts`. `places` are the columns to be read. */
export function commentJudge(
  rows: Row[],
  places: number[],
  doubts: Doubt[],
): (row: Row) => "comment" | "commented-row" | undefined {
  const marked = new Set(rows.filter(({ cells }) => startsComment(cells[0])));
  if (marked.size === 0) return () => undefined;
  const unmarked = rows.filter((row) => !marked.has(row) && holdsData(row.cells, places));
  const shapes = new Set(unmarked.map(({ cells }) => shapeOf(cells[0])));
  return (row) => {
    if (!marked.has(row)) return undefined;
    const [first, ...rest] = row.cells;
    const label = first.replace(MARK, "");
    // A spoilt number in a row labelled `# 1` must be refused, as in any other.
    const isSpoilt =
      /^\d+$/.test(label) && (!row.fault || shapes.size === 0) && places.some((at) => isNumber(row.cells[at]));
    if (!isSpoilt && (row.fault || !holdsData([label, ...rest], places))) return "comment";
    if (places.includes(0) || /^#\s*#/.test(first)) return "commented-row";
    // A label such as `% fat`.
    if (/^[%/]\D*$/.test(first)) return undefined;
    // Every row is marked, so the mark is part of the labels, except before plain words.
    if (shapes.size === 0) return /^#\s\D+$/.test(first) ? "comment" : undefined;
    if (shapes.has(shapeOf(label))) return "commented-row";
    if (label === "" || COLOUR.test(label)) return undefined;
    const isNumbered = /^\d+$/.test(label);
    if (!isNumbered && !/^#\S/.test(first)) return "commented-row";
    const advice = isNumbered ? undefined : "Delete the row if it is not data, or the # if it is.";
    doubts.push({ line: row.line, cause: `begins ${quote(first)}, which may be a label or a comment`, advice });
    return undefined;
  };
}

/** Takes a comment off the end of a row, if it would spoil a number or overfill the row. */
export function withoutEndComment(row: Row, lastPlace: number, width: number): Row {
  const { cells } = row;
  const end = cells.length > width ? cells.length : lastPlace + 1;
  for (let at = lastPlace; at < end; at++) {
    const start = cells[at]?.includes("#") && !isMissing(cells[at]) ? cells[at].search(/(?<=\s|\d)#|^#\s/) : -1;

    if (start < 0 && !(at >= width && cells[at].startsWith("#"))) continue;
    const kept = cells[at].slice(0, Math.max(start, 0));
    const comment = [cells[at].slice(kept.length), ...cells.slice(at + 1)].join(" ");
    return { ...row, cells: [...cells.slice(0, at), kept.trim()], comment };
  }
  return row;
}
