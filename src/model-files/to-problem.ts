// A file's model as an ordinary problem, which can be solved here or sent to a service, and the way back.
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { grouped } from "../model/faults.ts";
import { EXACT_LIMITS, PROBLEM_LIMITS } from "../model/limits.ts";
import type { DataValue, ExpressionSpec, VariableSpec } from "../model/spec.ts";
import { type Body, type Column, type FileModel, ModelFileError, type Row, textOf } from "./file-model.ts";
import { withoutSets } from "./ordered-sets.ts";

/** With more terms than this, a linear model written out row by row would near the limit on operations. */
const MOST_WRITTEN_TERMS = 20_000;

export interface Translated {
  problem: ExpressionSpec;
  /** For each of the file's columns, its place in a point. */
  places: number[];
  /** For each constraint text, its row, which may be one added for a set; null where the rows are gathered into families. */
  rowsOfTexts: number[] | null;
}

type Comparator = "<=" | ">=" | "==";

type Vector = VariableSpec & { size: number };

function checkCount(count: number, limit: number, what: string): void {
  if (count > limit)
    throw new ModelFileError(`The model has ${grouped(count)} ${what}; the limit is ${grouped(limit)}.`);
}

/** Lengths of one class are within a factor of 2. */
function lengthClass(length: number): number {
  return Math.clz32(length);
}

function sidesOf({ lower, upper }: Row): [Comparator, number][] {
  if (lower === upper) return [["==", lower]];
  const sides: [Comparator, number][] = [
    [">=", lower],
    ["<=", upper],
  ];
  return sides.filter(([, side]) => Number.isFinite(side));
}

/** Files write a huge number for a missing bound, and a guess need not lie within the bounds. */
function boundsOf({ lower, upper, integer, initial }: Column): Record<"lower" | "upper" | "initial", number | null> {
  const limit = integer ? PROBLEM_LIMITS.integerBound : PROBLEM_LIMITS.bound;
  return {
    lower: lower < -limit ? null : lower,
    upper: upper > limit ? null : upper,
    initial: initial === undefined ? null : Math.max(lower, Math.min(upper, initial)),
  };
}

function writeOut({ columns, rows, objective, definitions }: FileModel): Translated {
  const texts = rows.flatMap((row, index) =>
    sidesOf(row).map(([comparator, side]) => ({
      index,
      text: `${row.name}: ${textOf(row, columns)} ${comparator} ${side}`,
    })),
  );
  return {
    problem: {
      kind: "expression",
      expression: textOf(objective, columns),
      variables: columns.map((column) => ({ name: column.name, integer: column.integer, ...boundsOf(column) })),
      constraints: texts.map(({ text }) => text),
      definitions,
    },
    places: [...columns.keys()],
    rowsOfTexts: texts.map(({ index }) => index),
  };
}

/** The continuous columns become the vector `x`, and the integers `n`. `entries` has each column's index in its own. */
function toVectors(columns: Column[]): { vectors: Vector[]; entries: number[]; places: number[] } {
  const [entries, places] = [new Array<number>(columns.length), new Array<number>(columns.length)];
  let place = 0;
  const vectors = [false, true].flatMap((integer) => {
    const members = [...columns.keys()].filter((k) => columns[k].integer === integer);
    if (members.length === 0) return [];
    for (const [entry, column] of members.entries()) [entries[column], places[column]] = [entry, place++];
    const bounds = members.map((column) => boundsOf(columns[column]));
    const [lower, upper] = [bounds.map(({ lower }) => lower), bounds.map(({ upper }) => upper)];
    return { name: integer ? "n" : "x", integer, size: members.length, lower, upper };
  });
  return { vectors, entries, places };
}

/** Writes the rows as a few families over data. Most models repeat their coefficients, so each is stored once. */
function gather({ columns, rows, objective }: FileModel): Translated {
  const { vectors, entries, places } = toVectors(columns);
  const data: Record<string, DataValue> = {};
  const coefficients = new Map<number, number>();

  /** A term is one number: the index of its coefficient × the vector's size + its entry. */
  const termsOf = (body: Body, { integer, size }: Vector): number[] =>
    body.columns.flatMap((column, k) => {
      const coefficient = body.coefficients[k];
      if (columns[column].integer !== integer || coefficient === 0) return [];
      if (!coefficients.has(coefficient)) coefficients.set(coefficient, coefficients.size);
      return (coefficients.get(coefficient) ?? 0) * size + entries[column];
    });

  /** `terms` holds a list for each row and vector. */
  function sumOver(family: string, terms: number[][][], i: string): string {
    const sums = vectors.flatMap(({ name, size }, v) => {
      if (terms[0][v].length === 0) return [];
      const list = `${family}_${name}`;
      data[list] = terms.map((row) => row[v]);
      const term = `${list}[${i}][k]`;
      return `sum(coefficient[floor(${term}/${size})]*${name}[mod(${term}, ${size})] for k in 0..len(${list}[${i}])-1)`;
    });
    return sums.join(" + ") || "0";
  }

  // A family is compiled as if all its rows were as long as the longest, so only rows of like lengths share one.
  const families = new Map<string, { comparator: Comparator; sides: number[]; terms: number[][][] }>();
  for (const row of rows) {
    const terms = vectors.map((vector) => termsOf(row, vector));
    for (const [comparator, side] of sidesOf(row)) {
      const key = [comparator, ...terms.map(({ length }) => lengthClass(length))].join();
      const family = families.get(key) ?? { comparator, sides: [], terms: [] };
      families.set(key, family);
      family.sides.push(side - Number(row.formula));
      family.terms.push(terms);
    }
  }
  const constraints = [...families.values()].map(({ comparator, sides, terms }, k) => {
    const family = `rows${k}`;
    data[`${family}_side`] = sides;
    return `${family}: ${sumOver(family, terms, "i")} ${comparator} ${family}_side[i] for i in 0..${sides.length - 1}`;
  });
  const costs = vectors.map((vector) => termsOf(objective, vector));
  const expression = `${sumOver("cost", [costs], "0")} + ${Number(objective.formula)}`;
  data.coefficient = [...coefficients.keys()];
  const numbers = Object.values(data).flat(2).length;
  checkCount(numbers, EXPRESSION_LIMITS.dataValues, "terms, right sides and distinct coefficients together");
  return {
    problem: { kind: "expression", expression, variables: vectors, constraints, data },
    places,
    rowsOfTexts: null,
  };
}

/** The characters in the longest text, and in all of them. */
function lengthsOf({ expression, constraints = [], definitions = [] }: ExpressionSpec): [number, number] {
  const lengths = [expression, ...constraints, ...definitions].map(({ length }) => length);
  return [lengths.reduce((a, b) => Math.max(a, b)), lengths.reduce((a, b) => a + b)];
}

function translate(model: FileModel): Translated {
  checkCount(model.columns.length, EXACT_LIMITS.dimension, "variables");
  checkCount(model.rows.flatMap(sidesOf).length, EXACT_LIMITS.constraints, "constraints, with a range counted twice");
  const bodies = [model.objective, ...model.rows];
  const isLinear = bodies.every(({ formula }) => Number.isFinite(Number(formula)));
  const terms = bodies.reduce((count, { columns }) => count + columns.length, 0);
  if (isLinear && terms > MOST_WRITTEN_TERMS) return gather(model);
  const written = writeOut(model);
  const [longest, total] = lengthsOf(written.problem);
  if (isLinear && (longest > EXPRESSION_LIMITS.length || total > EXPRESSION_LIMITS.totalLength)) return gather(model);
  checkCount(total, EXPRESSION_LIMITS.totalLength, "characters when written as formulas");
  checkCount(longest, EXPRESSION_LIMITS.length, "characters in its longest formula");
  return written;
}

/** Throws a ModelFileError if the model is too large. */
export function toProblem(model: FileModel): Translated {
  const { problem, places, rowsOfTexts } = translate(withoutSets(model));
  return {
    problem: { ...problem, sense: model.maximizes ? "maximize" : "minimize" },
    places: places.slice(0, model.columns.length),
    rowsOfTexts,
  };
}
