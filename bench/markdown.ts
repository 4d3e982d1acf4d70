import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const DOCS = join(import.meta.dirname, "../docs");

/** Padded as the formatter pads it, so that a written page passes the lint. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const widths = header.map((title, k) => Math.max(3, title.length, ...rows.map((row) => String(row[k]).length)));
  const line = (cells: readonly (string | number)[]): string =>
    `| ${cells.map((cell, k) => String(cell).padEnd(widths[k])).join(" | ")} |`;
  return [header, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Three significant digits, with thousands separated. */
export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->` in a page under docs/. */
export function writeBetweenMarkers(page: string, name: string, text: string): void {
  const path = join(DOCS, page);
  const before = readFileSync(path, "utf8");
  const opening = `<!-- ${name} -->`;
  const start = before.indexOf(opening);
  const end = before.indexOf(`<!-- /${name} -->`);
  if (start < 0 || end < start) throw new Error(`docs/${page} lacks the markers for "${name}".`);
  writeFileSync(path, `${before.slice(0, start + opening.length)}\n\n${text}\n\n${before.slice(end)}`);
}
