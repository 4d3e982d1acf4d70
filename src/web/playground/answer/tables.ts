// The lists and tables of an answer. Long ones are cut short, and say so.
import type { Nested } from "../../../model/spec.ts";
import { element } from "../dom.ts";
import { formatCoordinate, formatCount } from "../format.ts";
import { type Entry, entriesOf, type Item, matricesOf } from "./entries.ts";

const MOST = { entries: 600, rows: 100, columns: 60, matrices: 20 };
/** Beyond this many, numbers are set small, in a box that scrolls. */
const FEW_ENTRIES = 8;
const CELL_DIGITS = 7;

export function formatItem(item: Item, digits = CELL_DIGITS): string {
  return typeof item === "number" ? formatCoordinate(item, digits) : (item ?? "–");
}

function noteRest(count: number, most: number, things: string): HTMLElement[] {
  const text = `The download has ${formatCount(count - most)} more ${things}.`;
  return count > most ? [element("p", { className: "hint" }, text)] : [];
}

/** The first row holds the headings. */
export function table(caption: string, [headings, ...rows]: string[][], className = ""): HTMLElement {
  const line = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element(
      "tr",
      {},
      ...cells.slice(0, MOST.columns).map((cell) => element(tag, { className: cell === "0" ? "zero" : "" }, cell)),
    );
  const body = element("tbody", {}, ...rows.slice(0, MOST.rows).map((cells) => line("td", cells)));
  const grid = element("table", { ariaLabel: caption }, element("thead", {}, line("th", headings)), body);
  return element(
    "div",
    { className: `table ${className}` },
    element("h3", {}, caption),
    element("div", { className: "scrolls" }, grid),
    ...noteRest(rows.length, MOST.rows, "rows"),
    ...noteRest(headings.length, MOST.columns, "columns"),
  );
}

export function termList(terms: string[][], properties: Partial<HTMLDListElement> = {}): HTMLElement {
  const items = terms.map(([name, text, title = ""]) =>
    element("div", {}, element("dt", {}, name), element("dd", { title }, text)),
  );
  return element("dl", { className: terms.length > FEW_ENTRIES ? "terms many" : "terms", ...properties }, ...items);
}

function matrixTable([name, rows]: Entry<Item[][]>): HTMLElement {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const headings = ["", ...Array.from({ length: width }, (_, j) => `[${j}]`)];
  const lines = rows.map((row, i) => [`[${i}]`, ...row.map((item) => formatItem(item))]);
  return table(name, [headings, ...lines], "matrix");
}

/** Numbers and vectors as one list, and each matrix as a table. */
export function namedValues(values: Record<string, Nested<Item>>, id: string): HTMLElement {
  const named = Object.entries(values);
  const matrices = named.flatMap(matricesOf);
  const entries = named.filter((each) => matricesOf(each).length === 0).flatMap(entriesOf);
  const terms = entries.slice(0, MOST.entries).map(([name, item]) => [name, formatItem(item, 10), String(item)]);
  return element(
    "div",
    { id, className: "values" },
    ...(terms.length > 0 ? [termList(terms)] : []),
    ...noteRest(entries.length, MOST.entries, "numbers"),
    ...matrices.slice(0, MOST.matrices).map(matrixTable),
    ...noteRest(matrices.length, MOST.matrices, "matrices"),
  );
}
