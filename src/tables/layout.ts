// A table's layout is found from its headings: of the lines that show the wanted names, with any separator, the one
// that has numbers beneath them.
import { listedHeadings, startsComment, uncommentHeadings } from "./comments.ts";
import { cutDelimited } from "./delimited.ts";
import { FEWEST_COLUMNS, type Matches, matchHeadings } from "./headings.ts";
import { isNumber, isValue } from "./numbers.ts";
import { cutSpaced } from "./spaced.ts";
import { type Row, TableError, type TableOptions, textOf } from "./table.ts";
import { headingsOf, type Word } from "./words.ts";

export const SPACES = " ";
const SEPARATORS = [";", "\t", ",", "|", "，"];
/** Such a word between two of the names shows a title, as in `y vs t`. */
const LINKING_WORD = /^(vs\.?|versus|against|over|of|and|by|with)$/i;
/** Instruments write long preambles. */
const LINES_SEARCHED = 1000;
/** Enough to see past comments and units to the first numbers. */
const LINES_SAMPLED = 50;
/** Bounds the search in a file whose every row holds one of the names. */
const MOST_CANDIDATES = 20;

export interface Sheet {
  name: string;
  rows: Row[];
}

export interface Layout {
  /** A sheet has none. */
  separator?: string;
  sheet?: string;
  header: Row;
  isCommented: boolean;
  /** Whether the headings are parted in another way than the numbers. */
  borrowsSeparator?: boolean;
  matches: Matches;
  /** The lines above the headings that hold anything. */
  above: () => { line: number; text: string }[];
  below: (mostLines: number) => Row[];
}

export function placesOf(matches: Matches): number[] {
  return [...matches.values()].flat();
}

export function widthOf(header: Row): number {
  return header.cells.findLastIndex(Boolean) + 1;
}

/** A number between the headed columns, in a row that lacks one. Tabs that were typed to line cells up do this. */
export function strayNumberIn(cells: string[], header: Row, places: number[]): string | undefined {
  if (places.every((at) => cells[at])) return undefined;
  const [first, width] = [header.cells.findIndex(Boolean), widthOf(header)];
  return cells.find((cell, at) => at > first && at < width && !header.cells[at] && isNumber(cell));
}

/** The rows that show the most of the names, in their order. */
function likelyHeaders(rows: Row[], options: TableOptions): [Row, Matches][] {
  return rows
    .filter(({ cells }) => !cells.every(isNumber))
    .map((row): [Row, Matches] => [row, matchHeadings(row.cells, options)])
    .filter(([, matches]) => matches.size > 0)
    .sort(([, a], [, b]) => b.size - a.size)
    .slice(0, MOST_CANDIDATES);
}

/** Only headings that spaces part have places on their line. */
type TextHeader = Row & { words?: Word[] };

function textLayout(lines: string[], header: TextHeader, matches: Matches, separator: string): Layout {
  // A quoted heading may go on over several lines.
  const last = header.line + header.cells.join("").split("\n").length - 1;
  const headings = header.words ?? header.cells.map((text) => ({ text, start: 0, end: 0 }));
  return {
    separator,
    header,
    matches,
    isCommented: startsComment(lines[header.line - 1]),
    above: () =>
      lines
        .slice(0, header.line - 1)
        .map((text, at) => ({ line: at + 1, text: text.trim() }))
        .filter(({ text }) => /[\p{L}\d]/u.test(text)),
    below: (mostLines) => {
      const texts = lines.slice(last, last + mostLines);
      if (separator !== SPACES) return cutDelimited(texts, last + 1, separator);
      return cutSpaced(texts, last + 1, headings, placesOf(matches));
    },
  };
}

function* textLayouts(lines: string[], options: TableOptions): Generator<Layout> {
  const head = lines.slice(0, LINES_SEARCHED);
  const bare = head.map(uncommentHeadings);
  const spaced = bare.flatMap((text, at) =>
    headingsOf(text).map((words) => ({ line: at + 1, cells: words.map((word) => word.text), words })),
  );
  const headers = new Map(SEPARATORS.map((separator) => [separator, cutDelimited(bare, 1, separator)]));
  headers.set(SPACES, [...listedHeadings(head), ...spaced]);
  const inUse = [...headers.keys()].filter((mark) => head.some((line) => line.includes(mark) && !startsComment(line)));
  for (const [own, rows] of headers) {
    for (const [header, matches] of likelyHeaders(rows, options)) {
      // A comment lists the columns in its own way, whatever parts the numbers.
      const others = startsComment(lines[header.line - 1]) && header.cells.length > 1 ? inUse : [];
      for (const separator of new Set([own, ...others]))
        yield { ...textLayout(lines, header, matches, separator), borrowsSeparator: separator !== own };
    }
  }
}

function sheetLayouts({ name, rows }: Sheet, options: TableOptions): Layout[] {
  return likelyHeaders(rows.slice(0, LINES_SEARCHED), options).map(([header, matches]) => {
    const at = rows.indexOf(header);
    return {
      sheet: name,
      header,
      matches,
      isCommented: startsComment(header.cells[0]),
      above: () => rows.slice(0, at).map((row) => ({ line: row.line, text: textOf(row) })),
      below: (mostLines) => rows.slice(at + 1, at + 1 + mostLines),
    };
  });
}

/** Merits in falling order of weight. */
function meritsOf({ header, matches, separator, isCommented, borrowsSeparator, below }: Layout): number[] {
  const places = placesOf(matches);
  const sample = below(LINES_SAMPLED).filter(({ fault }) => !fault);
  const numeric = [...matches.values()].filter(([at]) => sample.some(({ cells }) => isNumber(cells[at])));
  const first = sample.find(
    ({ cells }) => places.some((at) => isNumber(cells[at])) && places.every((at) => isValue(cells[at])),
  );
  const isDelimited = separator !== SPACES && !sample.some(({ cells }) => strayNumberIn(cells, header, places));
  return [
    Math.min(numeric.length, FEWEST_COLUMNS),
    Math.min(matches.size, FEWEST_COLUMNS),
    // Joined files repeat their headings, so the earliest numbers count.
    -(first?.line ?? Number.MAX_SAFE_INTEGER),
    // A title or a comment may happen to hold the names, as words.
    Number(isDelimited && !borrowsSeparator),
    Number(!header.cells.some((cell) => LINKING_WORD.test(cell))),
    Number(!isCommented),
    Number(isDelimited),
    numeric.length,
    Number(!header.cells.some(isNumber)),
    first ? header.line : 0,
    matches.size,
    isDelimited ? header.cells.length : -Number(separator !== SPACES),
  ];
}

function best(layouts: Layout[]): Layout | undefined {
  const ranked = layouts.map((layout) => ({ layout, merits: meritsOf(layout) }));
  ranked.sort((a, b) => b.merits.map((merit, at) => merit - a.merits[at]).find(Boolean) ?? 0);
  return ranked[0]?.layout;
}

function noHeadings(beginning: string | undefined, { names }: TableOptions): TableError {
  if (beginning === undefined) return new TableError("The file is empty.");
  const wanted = names.map((name) => `"${name}"`).join(" or ");
  const advice = "Put a line of headings above the numbers, or use the names that it has.";
  return new TableError(`No row has the heading ${wanted}. ${advice} The file begins: ${beginning.slice(0, 80)}`);
}

export function findTextLayout(lines: string[], options: TableOptions): Layout {
  const layout = best([...textLayouts(lines, options)]);
  if (!layout) throw noHeadings(lines.find((line) => line.trim())?.trim(), options);
  return layout;
}

/** The layout of each sheet that has any of the names, the one with the most first. */
export function findSheetLayouts(sheets: Sheet[], options: TableOptions): Layout[] {
  const layouts = sheets.flatMap((sheet) => best(sheetLayouts(sheet, options)) ?? []);
  const first = sheets.find(({ rows }) => rows.length > 0)?.rows[0];
  if (layouts.length === 0) throw noHeadings(first && textOf(first), options);
  return layouts.sort((a, b) => b.matches.size - a.matches.size);
}
