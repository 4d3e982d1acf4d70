// A table as a fit's data, for the command and the page alike.
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { blaming } from "../model/faults.ts";
import { MODEL_POINTER, readModelText } from "../model/fit/text.ts";
import type { FitData, FitSpec } from "../model/spec.ts";
import { plainName } from "../model/syntax/lexer.ts";
import { readTable } from "./index.ts";
import type { Table, TableOptions } from "./table.ts";

const ROW_POINTER = /^\/problem\/data\/[^/]+\/(\d+)$/;

/**
 * Reads the columns that the model and `sigma` name. Every other heading becomes an empty list, so that the engine can
 * tell of it where a name is mistyped. Throws a TableError, or an InputError if the model is no equation.
 */
export async function readFitTable(
  source: Uint8Array | string,
  { model, sigma, variables = [] }: Pick<FitSpec, "model" | "sigma" | "variables">,
  options: Pick<TableOptions, "decimal" | "sheet"> = {},
): Promise<{ data: FitData; table: Table }> {
  const mentioned = blaming(MODEL_POINTER, () => readModelText(model)).names.map(({ text }) => text);
  const declared = variables.map(({ name }) => plainName(name));
  const names = [...new Set([...mentioned.filter((name) => !declared.includes(name)), ...(sigma ? [sigma] : [])])];
  const table = await readTable(source, { ...options, names, mayBeParameters: true });
  const taken = [...mentioned, ...table.columns.map(({ heading }) => heading)];
  const others = table.headings.filter(
    (heading) => !taken.includes(plainName(heading)) && heading.length <= EXPRESSION_LIMITS.nameLength,
  );
  const columns = [
    ...others.map((heading) => [heading, []]),
    ...table.columns.map(({ name, values }) => [name, values]),
  ];
  return { data: Object.fromEntries(columns), table };
}

/** The file's line at which a fault in the request points, if it points at a row. */
export function lineAt({ lines }: Table, pointer: string): number | undefined {
  const [, row] = ROW_POINTER.exec(pointer) ?? [];
  return row === undefined ? undefined : lines[Number(row)];
}
