// A result as a file.
import { stringify } from "csv-stringify/browser/esm/sync";
import type { Result } from "../../../run/index.ts";
import { element } from "../dom.ts";
import { entriesOf, type Item } from "./entries.ts";

export const FORMATS = ["json", "csv"] as const;
type Format = (typeof FORMATS)[number];

const TYPES: Record<Format, string> = { json: "application/json", csv: "text/csv" };
/** Long enough for the browser to have begun saving. */
const KEEP_MS = 60_000;

/** The best point, or a fit's parameters with their errors. */
function pointRows({ best, fit }: Result): Item[][] {
  if (!fit) return [["name", "value"], ...Object.entries(best.variables).flatMap(entriesOf)];
  const rows = fit.parameters.map(({ name, value, standardError, interval }) => [
    name,
    value,
    standardError,
    ...(interval ?? [null, null]),
  ]);
  return [["name", "value", "standardError", "low95", "high95"], ...rows];
}

/** A text that a spreadsheet would run as a formula is escaped. The byte order mark tells it that this is UTF-8. */
export function csvOf(result: Result): string {
  return stringify(pointRows(result), {
    bom: true,
    record_delimiter: "windows",
    escape_formulas: true,
  });
}

export function download(result: Result, format: Format): void {
  const text = format === "csv" ? csvOf(result) : `${JSON.stringify(result, null, 2)}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: TYPES[format] }));
  element("a", { href, download: `ipog-result.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
