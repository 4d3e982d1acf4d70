// A table's layout is found from its headings: the separator and the row that show the most of the wanted names.
import { CsvError, type Info, parse } from "csv-parse/sync";
import { Failure } from "../failure.ts";
import { matchHeadings } from "./names.ts";

const SEPARATORS = [";", "\t", ",", "|"];
const SPACES = " ";
const HEADER_SEARCH_ROWS = 100;
/** A comment, or the fence around a pasted table. */
const COMMENT = /^(#\s|```)/;

export interface Row {
  line: number;
  cells: string[];
}

export interface Layout {
  separator: string;
  header: Row;
  /** Those below the header that hold anything. */
  rows: Row[];
}

function split(text: string, separator: string): Row[] {
  const source = separator === SPACES ? text.replace(/[ \t]+/g, " ").replace(/^# (?=\p{L})|^ | $/gmu, "") : text;
  const options = { delimiter: separator, record_delimiter: "\n", relax_column_count: true, relax_quotes: true };
  // A quote opens a cell only as its first character.
  const tight = source.replace(new RegExp(`([${separator}]) +"`, "g"), '$1"');
  const records = parse(tight, { ...options, info: true }) as unknown as { info: Info; record: string[] }[];
  return records
    .map(({ info, record }) => ({ line: info.lines, cells: record.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean));
}

function splitOrExplain(text: string, separator: string): Row[] {
  try {
    return split(text, separator);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Failure(
      error.code === "CSV_QUOTE_NOT_CLOSED" ? "A cell opens a quote that never closes." : error.message,
    );
  }
}

function candidates(text: string, separator: string, names: string[]): { separator: string; row: Row; fit: number }[] {
  // Enough lines for the search, closed in case they end inside a quoted cell.
  const head = text.split("\n", HEADER_SEARCH_ROWS).join("\n");
  for (const ending of ["", '\n"']) {
    try {
      const rows = split(head + ending, separator);
      return rows.map((row) => ({ separator, row, fit: matchHeadings(row.cells, names).size }));
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
  }
  return [];
}

export function findLayout(text: string, names: string[]): Layout {
  // A title may happen to hold the names, as words, so spaces separate only where no other separator finds any.
  const [best] = [SEPARATORS, [SPACES]].flatMap((separators) =>
    separators
      .flatMap((separator) => candidates(text, separator, names))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit || b.row.cells.length - a.row.cells.length),
  );
  if (!best) {
    const first = /\S.*/.exec(text)?.[0].slice(0, 80);
    if (first === undefined) throw new Failure("The file is empty.");
    const wanted = names.map((name) => `"${name}"`).join(" or ");
    throw new Failure(`No row has the heading ${wanted}, as the problem needs. The file begins: ${first}`);
  }
  const { separator, row: header } = best;
  const below = splitOrExplain(text, separator).filter(({ line }) => line > header.line);
  return { separator, header, rows: below.filter(({ cells }) => !COMMENT.test(cells[0])) };
}
