// Reads .xlsx. A small file can unpack to any size, or name a cell so far out that the grid fills the memory, so both
// are measured before the library sees it.
import { strFromU8, type Unzipped, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import type { Sheet } from "./layout.ts";
import { TableError } from "./table.ts";
import { plainText } from "./text.ts";

/** About 200,000 rows of ten columns. */
const MOST_UNPACKED_MB = 100;
/** Empty cells count, as far as the last filled row and column of each sheet. */
const MOST_CELLS = 20_000_000;
/** An empty row takes about as much memory as this many cells. */
const CELLS_PER_ROW = 8;
const ADVICE = "Save the sheet as CSV.";
const ROW_OR_CELL = /<(?:\w+:)?(?:c|row)\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Z]*)([^"'<>]*)["'][^<>]*>/g;

/** fflate gives each part no more room than the archive declares for it. */
function unpack(bytes: Uint8Array): Unzipped {
  let total = 0;
  return unzipSync(bytes, {
    filter: ({ name, size, originalSize }) => {
      if (!/^xl\/.*\.(xml|rels)$/.test(name)) return false;
      total += Math.max(size, originalSize);
      if (total <= MOST_UNPACKED_MB * 1e6) return true;
      throw new TableError(`This workbook unpacks to more than ${MOST_UNPACKED_MB} MB. ${ADVICE}`);
    },
  });
}

function cellsSpannedBy(part: Uint8Array): number {
  let [rows, filledRows, filledColumns] = [0, 0, 0];
  for (const [tag, letters, digits] of strFromU8(part).matchAll(ROW_OR_CELL)) {
    rows = Math.max(rows, Number(digits));
    if (!letters || tag.endsWith("/>")) continue;
    const column = [...letters].reduce((sum, letter) => sum * 26 + Number.parseInt(letter, 36) - 9, 0);
    filledColumns = Math.max(filledColumns, column);
    filledRows = Math.max(filledRows, Number(digits));
  }
  return rows * CELLS_PER_ROW + filledRows * filledColumns;
}

/** 1.234 becomes `1234e-3`, which is exact and means the same whatever decimal mark the cells of text have. */
function cellText(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? "a date";
  if (typeof value !== "number" || Number.isSafeInteger(value)) return plainText(String(value ?? "")).trim();
  const [digits, exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = digits.split(".");
  return `${whole}${fraction}e${Number(exponent) - fraction.length}`;
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const parts = unpack(bytes);
  if (!parts["xl/workbook.xml"]) throw new TableError(`This is a ZIP file, but not an .xlsx workbook. ${ADVICE}`);
  const cells = Object.values(parts).reduce((sum, part) => sum + cellsSpannedBy(part), 0);
  if (!(cells <= MOST_CELLS)) {
    throw new TableError(`This workbook spans more than ${MOST_CELLS.toLocaleString("en")} cells. ${ADVICE}`);
  }
  // Stored without compression, the parts are exactly those that were measured, and need no worker thread to unpack.
  const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
  return sheets.map(({ sheet, data }) => ({
    name: sheet,
    rows: data
      .map((row, at) => ({ line: at + 1, cells: row.map(cellText) }))
      .filter(({ cells }) => cells.some(Boolean)),
  }));
}

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    return await readSheets(bytes);
  } catch (error) {
    if (error instanceof TableError) throw error;
    throw new TableError(`This workbook is damaged, or of a kind that cannot be read. ${ADVICE}`, { cause: error });
  }
}
