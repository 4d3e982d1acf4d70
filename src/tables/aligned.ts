// Finds the columns of a file that is laid out for the eye: bands of text between gutters that no row crosses.
import { isNumber, isValue } from "./numbers.ts";
import type { Word } from "./words.ts";

export interface Band {
  start: number;
  end: number;
  /** The place of its heading. A band before the first heading holds the rows' names, and has none. */
  column?: number;
}

interface Survey extends Band {
  words: Word[];
  hasText: boolean;
}

function bandsOf(rows: Word[][]): Survey[] {
  const inked: boolean[] = [];
  for (const words of rows) {
    for (const { start, end } of words) for (let at = start; at < end; at++) inked[at] = true;
  }
  const bands: Survey[] = [];
  for (let at = 0; at < inked.length; at++) {
    if (inked[at] && !inked[at - 1]) bands.push({ start: at, end: at, words: [], hasText: false });
    if (inked[at]) bands[bands.length - 1].end = at + 1;
  }
  return bands;
}

function bandAt<Kind extends Band>(bands: Kind[], { start, end }: Word): Kind | undefined {
  return bands.find((band) => start < band.end && band.start < end);
}

/** Numbers line up at the left, the right, the middle or the decimal mark, give or take a sign. */
function linesUp(numbers: Word[]): boolean {
  const edges: ((word: Word) => number)[] = [
    ({ start }) => start,
    ({ end }) => end,
    ({ start, end }) => (start + end) / 2,
    ({ start, text }) => start + text.search(/[.,]|$/),
  ];
  return edges.some((edge) => numbers.every((word) => Math.abs(edge(word) - edge(numbers[0])) <= 1));
}

function bandsUnderHeadings(headings: Word[], rows: Word[][]): Band[] | undefined {
  const bands = bandsOf([headings, ...rows]);
  for (const [column, heading] of headings.entries()) {
    const band = bandAt(bands, heading);
    if (!band || band.column !== undefined) return undefined;
    band.column = column;
  }
  for (const word of rows.flat()) {
    const band = bandAt(bands, word);
    if (!band) continue;
    band.words.push(word);
    band.hasText ||= !isValue(word.text);
  }
  const isRagged = ({ words, hasText }: Survey): boolean =>
    !hasText && !linesUp(words.filter(({ text }) => isNumber(text)));
  if (bands.some(isRagged)) return undefined;
  const isSpare = bands.some(({ column, words }) => column !== undefined && words.length === 0);
  for (const [at, band] of bands.entries()) {
    if (band.column !== undefined) continue;
    const [before, after]: (Survey | undefined)[] = [bands[at - 1], bands[at + 1]];
    // A band without a heading is the rest of a label or of a remark, or else the names of the rows.
    if (before?.hasText && (band.hasText || band.start === before.end + 1)) {
      Object.assign(band, { column: before.column, hasText: true });
    } else if (band.hasText && after?.start === band.end + 1 && (after.hasText || before)) {
      band.column = after.column;
    } else if (before || isSpare || band.words.length < rows.length) return undefined;
  }
  return bands;
}

/** The rows may line up with each other, below headings that were written without regard to them. */
function bandsInOrder(width: number, rows: Word[][]): Band[] | undefined {
  const bands = bandsOf(rows);
  const isOneEach = (words: Word[]): boolean => new Set(words.map((word) => bandAt(bands, word))).size === words.length;
  const fits = bands.length === width && rows.some((words) => words.length === width) && rows.every(isOneEach);
  return fits ? bands.map(({ start, end }, column) => ({ start, end, column })) : undefined;
}

function hasWideGap(words: Word[]): boolean {
  return words.some(({ start }, at) => at > 0 && start > words[at - 1].end + 1);
}

/** Undefined if the rows do not line up. With no padding anywhere, they do so only by chance. */
export function findBands(headings: Word[], rows: Word[][]): Band[] | undefined {
  const isPadded = rows.some((words) => hasWideGap(words) || words[0].start > 0);
  const underHeadings = isPadded || hasWideGap(headings) ? bandsUnderHeadings(headings, rows) : undefined;
  return underHeadings ?? (isPadded ? bandsInOrder(headings.length, rows) : undefined);
}

/** Undefined if several numbers fall in one cell, as in a row that was added by hand. */
export function cutByBands(words: Word[], bands: Band[], width: number): string[] | undefined {
  const cells: string[] = Array(width).fill("");
  for (const word of words) {
    const column = bandAt(bands, word)?.column;
    if (column !== undefined) cells[column] = `${cells[column]} ${word.text}`.trim();
  }
  const isCrowded = (cell: string): boolean =>
    cell.includes(" ") && cell.split(" ").every(isNumber) && !(isNumber(cell) && hasWideGap(words));
  return cells.some(isCrowded) ? undefined : cells;
}
