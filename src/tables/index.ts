// Reads people's tables, for the command and the page alike. docs/tables.md lists the forms.
import { readColumns } from "./columns.ts";
import { findSheetLayouts, findTextLayout } from "./layout.ts";
import { quote, type Table, TableError, type TableOptions } from "./table.ts";
import { linesOf, startsWith } from "./text.ts";

export { completeRows, describeTable } from "./account.ts";
export { type Column, type DecimalMark, type Omission, type Table, TableError, type TableOptions } from "./table.ts";

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];

async function readSheet(bytes: Uint8Array, options: TableOptions): Promise<Table> {
  // Loaded late, since most tables are text.
  const { readWorkbook } = await import("./workbook.ts");
  const sheets = await readWorkbook(bytes);
  const chosen = sheets.filter(({ name }) => name === (options.sheet ?? name));
  if (options.sheet !== undefined && chosen.length === 0) {
    const names = sheets.map(({ name }) => quote(name)).join(", ");
    throw new TableError(`No sheet is named ${quote(options.sheet)}. The sheets are: ${names}.`);
  }
  const [layout, ...others] = findSheetLayouts(chosen, options);
  const table = readColumns(layout, options);
  for (const { sheet = "" } of others.filter(({ matches }) => matches.size === layout.matches.size)) {
    table.remarks.push(`The sheet ${quote(sheet)} has such columns too, and was not read. Choose it with --sheet.`);
  }
  return table;
}

/**
 * The columns of a file's bytes, or of pasted text, that are headed by any of the names. At least one is found, and the
 * caller decides what becomes of a name that is not. Throws a TableError where the file is faulty or ambiguous.
 */
export async function readTable(source: Uint8Array | string, options: TableOptions): Promise<Table> {
  if (typeof source !== "string" && startsWith(source, ZIP_SIGNATURE)) return readSheet(source, options);
  return readColumns(findTextLayout(linesOf(source), options), options);
}
