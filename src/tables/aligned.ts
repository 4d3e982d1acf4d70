// Finds the columns of a file that is laid out for the eye: bands of text between gutters that no row crosses.
import { isValue } from "./numbers.ts";
import type { Word } from "./words.ts";

export interface Band {
  start: number;
  end: number;
  /** The place of its heading. A band before the first heading holds the rows' names, and has none. */
  column?: number;
}

interface Survey extends Band {
  filled: number;
  hasText: boolean;
}

function bandsOf(rows: Word[][]): Survey[] {
  const inked: boolean[] = [];
  for (const words of rows) {
    for (const { start, end } of words) for (let at = start; at < end; at++) inked[at] = true;
  }
  const bands: Survey[] = [];
  for (let at = 0; at < inked.length; at++) {
    if (inked[at] && !inked[at - 1]) bands.push({ start: at, end: at, filled: 0, hasText: false });
    if (inked[at]) bands[bands.length - 1].end = at + 1;
  }
  return bands;
}

function bandAt<Kind extends Band>(bands: Kind[], { start, end }: Word): Kind | undefined {
  return bands.find((band) => start < band.end && band.start < end);
}

/** Undefined if the rows do not line up under the headings. */
export function findBands(headings: Word[], rows: Word[][]): Band[] | undefined {
  const bands = bandsOf([headings, ...rows]);
  for (const [column, heading] of headings.entries()) {
    const band = bandAt(bands, heading);
    if (!band || band.column !== undefined) return undefined;
    band.column = column;
  }
  for (const word of rows.flat()) {
    const band = bandAt(bands, word);
    if (!band) continue;
    band.filled++;
    band.hasText ||= !isValue(word.text);
  }
  const isSpare = bands.some(({ column, filled }) => column !== undefined && filled === 0);
  for (const [at, band] of bands.entries()) {
    if (band.column !== undefined) continue;
    const [before, after]: (Survey | undefined)[] = [bands[at - 1], bands[at + 1]];
    // A band without a heading is the rest of a label or of a remark, or else the names of the rows.
    if (before?.hasText && (band.hasText || band.start === before.end + 1)) {
      Object.assign(band, { column: before.column, hasText: true });
    } else if (band.hasText && after?.start === band.end + 1 && (after.hasText || before)) {
      band.column = after.column;
    } else if (before || isSpare || band.filled < rows.length) return undefined;
  }
  return bands;
}

export function cutByBands(words: Word[], bands: Band[], width: number): string[] {
  const cells: string[] = Array(width).fill("");
  for (const word of words) {
    const column = bandAt(bands, word)?.column;
    if (column !== undefined) cells[column] = `${cells[column]} ${word.text}`.trim();
  }
  return cells;
}
