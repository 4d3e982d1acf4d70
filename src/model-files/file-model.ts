// What a model file holds, whatever its format.

/** A fault in a model file. Its message is for the file's author. */
export class ModelFileError extends Error {}

/** Lines count from 1. */
export function failAt(line: number, message: string): never {
  throw new ModelFileError(`Line ${line}: ${message}`);
}

export interface Range {
  /** -Infinity and Infinity where there is no bound. */
  lower: number;
  upper: number;
}

export interface Column extends Range {
  /** A name of the expression language. */
  name: string;
  integer: boolean;
  initial?: number;
}

/** Σ coefficients[k]·column[columns[k]] + formula. */
export interface Body {
  columns: number[];
  coefficients: number[];
  /** A text of the expression language that may stand in a sum, or "". */
  formula: string;
}

export interface Row extends Range, Body {
  /** A name of the expression language. */
  name: string;
}

/** A special ordered set: at most `width` of its members are nonzero, and those are neighbours. */
export interface OrderedSet {
  /** Columns, in the set's order. */
  members: number[];
  width: 1 | 2;
}

export interface FileModel {
  columns: Column[];
  rows: Row[];
  sets: OrderedSet[];
  objective: Body;
  maximizes: boolean;
  /** Texts that the formulas use. Their names begin with `_`, which no column's does. */
  definitions: string[];
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;

/** Reads a number as C or Fortran writes it. NaN for anything else. */
export function parseNumber(word: string): number {
  if (INFINITE.test(word)) return word.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return DECIMAL.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
}

export function emptyBody(): Body {
  return { columns: [], coefficients: [], formula: "" };
}

/** The sum as a text. */
export function textOf({ columns, coefficients, formula }: Body, names: readonly { name: string }[]): string {
  const terms = columns.flatMap((column, k) => {
    const { name } = names[column];
    if (coefficients[k] === 0) return [];
    return coefficients[k] === 1 ? name : `${coefficients[k]}*${name}`;
  });
  return [...terms, ...(formula && formula !== "0" ? [formula] : [])].join(" + ") || "0";
}

/** Leaves room for a suffix within the language's limit. */
const LONGEST_NAME = 80;

/** Turns a file's names into distinct names of the language: `flow[a,2]` becomes `flow_a_2`. */
export function toNames(given: readonly (string | undefined)[], prefix: string): string[] {
  const taken = new Set<string>();
  return given.map((text = "", k) => {
    const plain = text
      .replace(/[^A-Za-z0-9]+/g, "_")
      .replace(/^_|_$/g, "")
      .slice(0, LONGEST_NAME);
    let name = /^[A-Za-z]/.test(plain) ? plain : `${prefix}${plain || k}`;
    while (taken.has(name)) name = `${name}_${k}`;
    taken.add(name);
    return name;
  });
}
