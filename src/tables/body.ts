// Sorts the lines below the headings into rows of data and all the rest.
import { commentJudge, withoutEndComment } from "./comments.ts";
import { type Layout, placesOf, SPACES, strayNumberIn, widthOf } from "./layout.ts";
import { isMissing, isNumber, isValue } from "./numbers.ts";
import { type Doubt, type Omission, type OmissionKind, quote, type Row, TableError, textOf } from "./table.ts";

/** A line that is drawn across the table, as in Markdown. */
const RULE = /^(?=.*([-=_]{3}|:-|-:))[-=_+:|* ]*$/;
/** Text that is more likely a spoilt number than a note or a unit. `1/s` is a unit. */
const NUMBER_LIKE = /^[-+<>~≈]?\s?([.,]?\d(?!\/\p{L})|inf(inity)?$|∞)/iu;
const NO_UNIT = "-";

export interface Body {
  /** Summary rows are still among them. */
  rows: Row[];
  units?: Row;
  leftOut: Omission[];
  doubts: Doubt[];
}

export function readBody({ header, matches, separator, below }: Layout): Body {
  const places = placesOf(matches);
  const [lastPlace, width] = [Math.max(...places), widthOf(header)];
  const all = below(Number.POSITIVE_INFINITY);
  const body: Body = { rows: [], leftOut: [], doubts: [] };
  const commentKindOf = commentJudge(all, places, body.doubts);
  const hasNumber = ({ cells }: Row): boolean =>
    places.some((at) => isNumber(cells[at]) || NUMBER_LIKE.test(cells[at] ?? ""));
  const repeats = (row: Row, model?: Row): boolean =>
    model !== undefined && (places.every((at) => row.cells[at] === model.cells[at]) || textOf(row) === textOf(model));
  // A sentence may hold a number, but it does not begin with one.
  const isSentence = ({ cells, fault }: Row): boolean =>
    separator === SPACES && fault !== undefined && cells.filter(isNumber).length < places.length && !isValue(cells[0]);
  const lastData = all.findLast((row) => hasNumber(row) && !isSentence(row))?.line ?? Number.POSITIVE_INFINITY;

  const kindOf = (row: Row): OmissionKind | undefined => {
    if (hasNumber(row) && !(row.line > lastData)) return undefined;
    if (repeats(row, header)) return "heading";
    if (repeats(row, body.units)) return "units";
    if (body.rows.length === 0 && !body.units && places.every((at) => row.cells[at] === NO_UNIT)) return "units";
    const isWords = !row.cells.some(isNumber) && !row.cells.every(isMissing);
    const isLone = isWords && width > 1 && row.cells.filter(Boolean).length === 1;
    if (row.line > lastData) return places.every((at) => isMissing(row.cells[at])) && !isWords ? undefined : "text";
    const hasText = places.some((at) => !isMissing(row.cells[at]));
    if (body.rows.length === 0 && isWords && hasText)
      return body.units || (isLone && row.cells.length < width) ? "text" : "units";
    return isLone ? "text" : undefined;
  };

  for (const whole of all) {
    if (!hasNumber(whole) && RULE.test(textOf(whole))) continue;
    const commentKind = commentKindOf(whole);
    const row = commentKind ? whole : withoutEndComment(whole, lastPlace, width);
    const kind = commentKind ?? kindOf(row);
    if (kind === "units") body.units ??= row;
    if (kind) body.leftOut.push({ kind, line: row.line, text: textOf(whole) });
    else body.rows.push(row);
    if (!kind && row.comment) body.leftOut.push({ kind: "comment", line: row.line, text: row.comment });
  }
  return body;
}

/** The headed columns that adjoin those that are read, and one before them. Others are notes beside the table. */
export function labelPlacesOf({ header: { cells }, matches }: Layout): number[] {
  const places = placesOf(matches);
  let [first, last] = [Math.min(...places), Math.max(...places)];
  while (first > 0 && cells[first]) first--;
  while (cells[last + 1]) last++;
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** Refuses a row whose cells may have slipped into the wrong columns. */
export function checkCells(rows: Row[], { header, matches, separator }: Layout, keepsDoubtfulRows: boolean): void {
  const [places, width] = [placesOf(matches), widthOf(header)];
  for (const { line, cells, fault, isPlausible } of rows) {
    if (fault && !(keepsDoubtfulRows && isPlausible)) throw new TableError(`Line ${line} ${fault}`);
    // In a sheet nothing can slip. In text, an empty cell sets notes beside the table apart from it.
    if (separator === undefined) continue;
    const lacksValue = places.some((at) => !cells[at]);
    const surplus = cells[width] || (lacksValue && cells.slice(width).find(isNumber));
    if (surplus) {
      const cause = `Line ${line} has more cells than the ${width} headings on line ${header.line}: ${quote(surplus)}.`;
      throw new TableError(
        `${cause} Give each column a heading, and put quotes around a cell that holds the separator.`,
      );
    }
    const stray = strayNumberIn(cells, header, places);
    if (stray) {
      throw new TableError(`Line ${line} has ${quote(stray)} under no heading. Put one separator between cells.`);
    }
  }
}

/** A row with too few cells is read from the left, which is wrong if one in the middle was dropped. */
export function shortRowsOf(rows: Row[], { header }: Layout): Row[] {
  const width = widthOf(header);
  const endsInNumbers = rows.some(({ cells }) => isNumber(cells[width - 1]));
  return endsInNumbers ? rows.filter(({ cells }) => cells.length < width) : [];
}
