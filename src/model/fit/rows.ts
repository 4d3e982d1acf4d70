// The rows that a fit uses: those with a number in every column that it needs.
import { grouped, quoted } from "../faults.ts";
import { InputError } from "../input-error.ts";
import { FIT_LIMITS } from "../limits.ts";
import type { FitData } from "../spec.ts";
import { plainName } from "../syntax/lexer.ts";

export interface Inputs {
  readonly count: number;
  /** Numbered as the formula numbers them. */
  readonly columns: readonly Float64Array[];
}

export interface Rows extends Inputs {
  /** The model's left side. */
  readonly observed: Float64Array;
  readonly sigma: Float64Array | null;
}

export type Column = (number | null)[];

/** Lists and single numbers, by the plain spelling of their names. */
export interface NamedData {
  lists: Map<string, Column>;
  numbers: Map<string, number>;
}

export function refuseData(field: "data" | "predict", path: (string | number)[], message: string): never {
  const keys = path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`);
  throw new InputError("invalid-request", `/problem/${field}${keys.join("")}`, message);
}

/** `row` counts the rows that were kept. The pointer counts all. */
export function refuseRow(droppedRows: readonly number[], column: string, row: number, message: string): never {
  return refuseData(
    "data",
    [column, droppedRows.reduce((given, dropped) => given + Number(dropped <= given), row)],
    message,
  );
}

export function nameData(data: FitData): NamedData {
  const named: NamedData = { lists: new Map(), numbers: new Map() };
  for (const [name, value] of Object.entries(data)) {
    if (Array.isArray(value)) named.lists.set(plainName(name), value);
    else named.numbers.set(plainName(name), value);
  }
  return named;
}

/** The named columns, which must all be there and be of one length. */
export function columnsOf(field: "data" | "predict", { lists }: NamedData, names: readonly string[]): Column[] {
  return names.map((name) => {
    const column = lists.get(name) ?? refuseData(field, [], `"${field}" needs a list of numbers for ${quoted(name)}.`);
    const { length } = lists.get(names[0]) ?? column;
    if (column.length === length) return column;
    const lengths = `${quoted(name)} has ${grouped(column.length)} rows, but ${quoted(names[0])} has ${grouped(length)}.`;
    return refuseData(field, [name], `${lengths} Columns must be equally long; write null for a missing value.`);
  });
}

export function completeRows(given: readonly Column[]): { columns: Float64Array[]; droppedRows: number[] } {
  const { length } = given[0];
  if (length * given.length > FIT_LIMITS.values) {
    const fault = `The columns that are used hold ${grouped(length * given.length)} numbers; the limit is ${grouped(FIT_LIMITS.values)}.`;
    refuseData("data", [], `${fault} Average neighbouring rows, or take a sample.`);
  }
  const kept: number[] = [];
  const droppedRows: number[] = [];
  for (let row = 0; row < length; row++) (given.some((column) => column[row] === null) ? droppedRows : kept).push(row);
  return { columns: given.map((column) => pickRows(column, kept)), droppedRows };
}

export function pickRows(column: ArrayLike<number | null>, rows: readonly number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let k = 0; k < rows.length; k++) picked[k] = column[rows[k]] ?? Number.NaN;
  return picked;
}

/** A value for each row, divided by that row's sigma. */
export function inSigmas({ sigma }: Rows, values: ArrayLike<number>): Float64Array {
  return new Float64Array(values).map((value, row) => value / (sigma?.[row] ?? 1));
}
