// `--data`: the columns of tables as a problem's lists.

import { shapeOf } from "../../model/shapes.ts";
import type { ExpressionSpec } from "../../model/spec.ts";
import { completeRows, describeTable, readTable, type Table } from "../../tables/index.ts";
import { Failure } from "../failure.ts";
import { nameOfFile, readAs } from "../read-file.ts";
import type { SolveFlags } from "./flags.ts";
import { note } from "./progress.ts";

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*`;
/** A list can only be indexed or measured. A matrix's second index follows a bracket, and not a name. */
const LIST_USE = new RegExp(String.raw`\blen\s*\(\s*(${NAME})|(${NAME})(\s*\[)?`, "gu");

/** `interp` takes two whole lists as its last arguments. Its first may hold brackets two deep. */
const BRACKETED = String.raw`\((?:[^()]|\([^()]*\))*\)`;
const INTERP_USE = new RegExp(
  String.raw`\binterp\s*\((?:[^(),]|${BRACKETED})*,\s*(${NAME})\s*,\s*(${NAME})\s*\)`,
  "gu",
);

/** The names that the problem's texts use as lists, and that are neither variables nor definitions. */
export function listsUsedBy({ expression, constraints = [], definitions = [], variables }: ExpressionSpec): string[] {
  const texts = [expression, ...constraints, ...definitions].join("\n;").normalize("NFC");
  const names = new Set(
    Array.from(texts.matchAll(LIST_USE), ([, measured, name, bracket]) => measured ?? (bracket && name)),
  );
  for (const [, xs, ys] of texts.matchAll(INTERP_USE)) names.add(xs).add(ys);
  const declared = [...variables.map(({ name }) => name), ...definitions.map((text) => text.split(/[[=]/)[0].trim())];
  for (const name of declared) names.delete(name.normalize("NFC"));
  return [...names].filter(Boolean);
}

/** A list cannot hold a gap, so a row with one is left out. This refuses where that would change the problem itself. */
function checkGaps(file: string, { columns, lines }: Table, lengths: Map<string, number>): void {
  const partner = [...lengths].find(
    ([name, length]) => length === lines.length && !columns.some((column) => column.name === name),
  );
  for (const { heading, values } of columns) {
    const gap = values.indexOf(null);
    if (gap < 0) continue;
    const fault = `${file}: Line ${lines[gap]}, column ${JSON.stringify(heading)}, has no number`;
    if (partner) {
      throw new Failure(`${fault}, and without that row the table would not line up with "${partner[0]}". Fill it in.`);
    }
    if (gap < values.length - 1 && values.slice(gap).every((value) => value === null)) {
      const advice = "Give lists of different lengths a file each, or delete those rows.";
      throw new Failure(`${fault}, nor has any row below it. ${advice}`);
    }
  }
}

/** The length of each list and each vector of variables that the problem uses. */
function lengthsIn({ data = {}, variables }: ExpressionSpec, names: string[], tables: Table[]): Map<string, number> {
  const lengths = new Map<string, number>();
  for (const [name, value] of Object.entries(data)) {
    if (names.includes(name) && Array.isArray(value)) lengths.set(name, value.length);
  }
  for (const { name, size, lower, upper } of variables) {
    const length = shapeOf({ size })[0] ?? [lower, upper].find(Array.isArray)?.length;
    if (length !== undefined) lengths.set(name, length);
  }
  for (const { name, values } of tables.flatMap(({ columns }) => columns)) lengths.set(name, values.length);
  return lengths;
}

/** Only the columns that the texts use are read, so the others may hold anything. */
export async function withTables(problem: ExpressionSpec, flags: SolveFlags): Promise<ExpressionSpec> {
  const { data: files = [], decimal, sheet } = flags;
  const names = listsUsedBy(problem);
  if (names.length === 0) throw new Failure("The problem uses no column. Refer to one by its heading, as in y[i].");
  const tables: Table[] = [];
  // Released versions read such rows, and files that worked must go on working.
  const options = { names, decimal, sheet, keepsDoubtfulRows: true };
  for (const file of files) tables.push(await readAs(file, (bytes) => readTable(bytes, options)));

  const lengths = lengthsIn(problem, names, tables);
  const missing = names.find((name) => !lengths.has(name) && !Object.hasOwn(problem.data ?? {}, name));
  if (missing) {
    const headings = tables.flatMap((table) => table.headings).join(", ");
    throw new Failure(`No column is headed "${missing}". The headings are: ${headings}.`);
  }
  const supplied = new Map<string, number[]>();
  for (const [at, table] of tables.entries()) {
    const file = nameOfFile(files[at]);
    checkGaps(file, table, lengths);
    const isComplete = completeRows(table);
    if (!isComplete.includes(true)) throw new Failure(`${file}: No row has a number in every column that is used.`);
    for (const { name, values } of table.columns) {
      if (supplied.has(name)) throw new Failure(`${file}: An earlier table has a column for "${name}" too.`);
      supplied.set(name, values.filter((_, row) => isComplete[row]) as number[]);
    }
    note(`${file}: ${describeTable(table).join("\n  ")}`);
  }
  return { ...problem, data: { ...problem.data, ...Object.fromEntries(supplied) } };
}
