export type DecimalMark = "point" | "comma";

export interface TableOptions {
  /** The names to look for among the headings. Other columns may hold anything. */
  names: string[];
  /** Set where a name without a column becomes a parameter, so that `a` does not take the column `A` needlessly. */
  mayBeParameters?: boolean;
  /** Reads a row that may not be data, with a remark, where otherwise the reading would stop. */
  keepsDoubtfulRows?: boolean;
  /** Needed only where the numbers leave it open. */
  decimal?: DecimalMark;
  /** A workbook's sheet. By default, the first of those that have the most of the names. */
  sheet?: string;
}

export interface Column {
  /** One of the names that were asked for. */
  name: string;
  heading: string;
  /** From the heading or from a row of units. */
  unit?: string;
  /** Null stands for a missing cell. */
  values: (number | null)[];
}

export type OmissionKind = "title" | "units" | "heading" | "comment" | "commented-row" | "text" | "summary";

/** A line that holds something and is not a row of data. */
export interface Omission {
  kind: OmissionKind;
  line: number;
  text: string;
}

export interface Table {
  /** Those that were asked for and found, in the order of the file. */
  columns: Column[];
  /** Each row's line in the file, or its number in the sheet, from 1. */
  lines: number[];
  sheet?: string;
  /** Every heading, whether its column was read or not. */
  headings: string[];
  leftOut: Omission[];
  /** Sentences on what was read in one way and might have been meant in another. */
  remarks: string[];
}

/** A fault in the file. Its message names the place, the cause and the fix. */
export class TableError extends Error {}

/** A row that was taken for data, and may be something else. */
export interface Doubt {
  line: number;
  /** Follows "Line 5". */
  cause: string;
  /** Given where the row is as likely not to be data, so that only its author can tell. */
  advice?: string;
}

/** A line of the file that holds something, cut into cells. */
export interface Row {
  line: number;
  cells: string[];
  /** Why the cells cannot be trusted. It is an error only if the row turns out to be data. */
  fault?: string;
  /** Set where they may well be right all the same. */
  isPlausible?: boolean;
  /** What followed a `#` at the end of the line. */
  comment?: string;
}

const LONGEST_QUOTATION = 60;

export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
}

export function textOf({ cells }: Row): string {
  return cells.filter(Boolean).join(" ");
}
