// A file's model as an ordinary problem, which can be solved here or sent to a service, and the way back.
import { PROBLEM_LIMITS } from "../model/limits.ts";
import type { DataValue, ExpressionSpec, VariableSpec } from "../model/spec.ts";
import { type Body, type Column, type FileModel, type Row, textOf } from "./file-model.ts";

/** With more terms than this, a linear model written out row by row would near the limits on texts. */
const MOST_WRITTEN_TERMS = 20_000;

export interface Translated {
  problem: ExpressionSpec;
  /** For each of the file's columns, its place in a point. */
  places: number[];
  /** For each constraint text, the file's row; null where the rows are gathered into families. */
  rowsOfTexts: number[] | null;
}

type Comparator = "<=" | ">=" | "==";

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

/** The continuous columns become the vector `x` and the integers `n`, and the rows three families over data. */
function gather({ columns, rows, objective }: FileModel): Translated {
  const vectors = [false, true]
    .map((integer) => ({
      name: integer ? "n" : "x",
      integer,
      members: [...columns.keys()].filter((k) => columns[k].integer === integer),
    }))
    .filter(({ members }) => members.length > 0);
  const entries = new Array<number>(columns.length);
  const places = new Array<number>(columns.length);
  let place = 0;
  const variables = vectors.map(({ name, integer, members }): VariableSpec => {
    for (const [entry, column] of members.entries()) [entries[column], places[column]] = [entry, place++];
    const bounds = members.map((column) => boundsOf(columns[column]));
    return {
      name,
      integer,
      size: members.length,
      lower: bounds.map(({ lower }) => lower),
      upper: bounds.map(({ upper }) => upper),
    };
  });

  const data: Record<string, DataValue> = {};
  function sumOver(family: string, bodies: Body[], i: string): string {
    const sums = vectors.map(({ name, integer }) => {
      const [weights, at] = [`${family}_${name}_weight`, `${family}_${name}_entry`];
      const kept = bodies.map((body) =>
        [...body.columns.keys()].filter((k) => columns[body.columns[k]].integer === integer),
      );
      data[weights] = kept.map((terms, row) => terms.map((k) => bodies[row].coefficients[k]));
      data[at] = kept.map((terms, row) => terms.map((k) => entries[bodies[row].columns[k]]));
      return `sum(${weights}[${i}][k]*${name}[${at}[${i}][k]] for k in 0..len(${at}[${i}])-1)`;
    });
    return sums.join(" + ");
  }
  const sides = rows.flatMap((row) => sidesOf(row).map(([comparator, side]) => ({ row, comparator, side })));
  const constraints = Object.entries({ at_least: ">=", at_most: "<=", equal: "==" }).flatMap(([family, comparator]) => {
    const members = sides.filter((side) => side.comparator === comparator);
    if (members.length === 0) return [];
    data[`${family}_side`] = members.map(({ row, side }) => side - Number(row.formula));
    const left = sumOver(
      family,
      members.map(({ row }) => row),
      "i",
    );
    return `${family}: ${left} ${comparator} ${family}_side[i] for i in 0..${members.length - 1}`;
  });
  const expression = `${sumOver("cost", [objective], "0")} + ${Number(objective.formula)}`;
  return { problem: { kind: "expression", expression, variables, constraints, data }, places, rowsOfTexts: null };
}

export function toProblem(model: FileModel): Translated {
  const bodies = [model.objective, ...model.rows];
  const isLinear = bodies.every(({ formula }) => Number.isFinite(Number(formula)));
  const terms = bodies.reduce((count, { columns }) => count + columns.length, 0);
  const translated = isLinear && terms > MOST_WRITTEN_TERMS ? gather(model) : writeOut(model);
  translated.problem.sense = model.maximizes ? "maximize" : "minimize";
  return translated;
}
