// A fit becomes an ordinary model: a sum of squares over the rows. Beside it we keep the formula for one row, from
// which come starting points, standard errors and predictions.
import { blaming, grouped, OBJECTIVE_POINTER, quoted, TextFault } from "../faults.ts";
import { InputError } from "../input-error.ts";
import { FIT_LIMITS } from "../limits.ts";
import type { ScalarView } from "../scalar/view.ts";
import type { ExpressionSpec, FitSpec } from "../spec.ts";
import { plainName } from "../syntax/lexer.ts";
import { type Box, layOutVariables } from "../variables.ts";
import { formulaOf, type RowTerm, treeSizeOf } from "./formula.ts";
import { LOSSES, type Loss } from "./losses.ts";
import { type Lookalike, listColumns, type Names, sortNames } from "./names.ts";
import {
  columnsOf,
  completeRows,
  type Inputs,
  type NamedData,
  nameData,
  type Rows,
  refuseData,
  refuseRow,
} from "./rows.ts";
import { compileSide, constantsOf, observe, sumOverRows } from "./sides.ts";
import { MODEL_POINTER, readModelText } from "./text.ts";

const LARGEST_TREE = 3000;

export interface Fit {
  readonly ordinary: ExpressionSpec;
  /** The model's right side, and the names of its columns. */
  readonly formula: RowTerm;
  readonly inputs: readonly string[];
  readonly rows: Rows;
  readonly droppedRows: readonly number[];
  readonly loss: Loss;
  readonly lossScale: number;
  readonly absoluteSigma: boolean;
  readonly predict: Inputs | null;
  readonly lookalikes: readonly Lookalike[];
}

/** The compiler blames an objective, which a fit calls its model. */
export function blamingModel<T>(work: () => T): T {
  try {
    return blaming(MODEL_POINTER, work);
  } catch (error) {
    if (!(error instanceof InputError) || error.pointer !== OBJECTIVE_POINTER) throw error;
    throw new InputError(error.code, MODEL_POINTER, error.message, error.position);
  }
}

/** A list of one name, or of none. */
function sigmaName({ sigma, absoluteSigma }: FitSpec, { lists }: NamedData): string[] {
  if (sigma === undefined && absoluteSigma) {
    throw new InputError("invalid-request", "/problem/absoluteSigma", "This needs sigma, the name of a column.");
  }
  if (sigma === undefined) return [];
  if (lists.has(plainName(sigma))) return [plainName(sigma)];
  throw new InputError(
    "invalid-request",
    "/problem/sigma",
    `${quoted(sigma)} is not a column. ${listColumns(lists.keys())}`,
  );
}

function checkRowCount({ constraints = [] }: FitSpec, { lower, upper }: Box, count: number, dropped: number): void {
  const equalities = constraints.filter((constraint) => constraint.includes("==")).length;
  const free = Math.max(1, lower.filter((end, i) => end < upper[i]).length - equalities);
  if (count * free > FIT_LIMITS.jacobian) {
    const fault = `${grouped(count)} rows times ${free} parameters pass the limit of ${grouped(FIT_LIMITS.jacobian)}.`;
    refuseData("data", [], `${fault} Average neighbouring rows, or fit the table in parts.`);
  }
  if (count >= free) return;
  const rows = `${count} ${dropped > 0 ? "complete " : ""}${count === 1 ? "row" : "rows"}`;
  const fault = `Too few rows: ${rows} cannot determine ${free} ${free === 1 ? "parameter" : "parameters"}.`;
  refuseData("data", [], `${fault} Add rows, or fix some parameters.`);
}

function readRows(spec: FitSpec, data: NamedData, names: Names, left: ScalarView): Pick<Fit, "rows" | "droppedRows"> {
  const weighting = sigmaName(spec, data);
  const { columns, droppedRows } = completeRows(columnsOf("data", data, [...names.columns, ...weighting]));
  const { length: count } = columns[0];
  checkRowCount(spec, layOutVariables(names.parameters), count, droppedRows.length);
  const sigma = weighting.length > 0 ? (columns.pop() as Float64Array) : null;
  const weightless = sigma?.findIndex((value) => !(value > 0)) ?? -1;
  if (weightless >= 0) {
    refuseRow(
      droppedRows,
      weighting[0],
      weightless,
      `A sigma must be above 0, but ${quoted(weighting[0])} is ${sigma?.[weightless]} here.`,
    );
  }
  const observed = observe(left, columns);
  const row = observed.findIndex((value) => !Number.isFinite(value));
  if (row >= 0) {
    const [output] = names.outputs;
    const cell = `${quoted(output)} is ${columns[names.columns.indexOf(output)][row]}`;
    refuseRow(droppedRows, output, row, `The left side has no finite value where ${cell}. Leave that row out.`);
  }
  return { rows: { count, columns: columns.slice(0, names.inputs.length), observed, sigma }, droppedRows };
}

function predictionInputs({ predict }: FitSpec, inputs: readonly string[]): Inputs | null {
  if (!predict) return null;
  const data = nameData(predict);
  const columns = columnsOf("predict", data, inputs).map((column) => Float64Array.from(column as number[]));
  return { count: (columns[0] ?? [...data.lists.values()][0] ?? []).length, columns };
}

function buildFit(spec: FitSpec): Fit {
  const text = readModelText(spec.model);
  const data = nameData(spec.data);
  // Faults are pointed out in the caller's own list, before it is put in the model's order.
  layOutVariables(spec.variables ?? []);
  const names = sortNames(spec, text, data);
  const { parameters, columns, inputs, lookalikes } = names;
  const constants = constantsOf(text, data);
  const variables = [...parameters, ...columns.map((name) => ({ name }))];
  const [left, right] = (["left", "right"] as const).map((side) => compileSide(text, side, variables, constants));
  if (parameters.length === 0)
    throw new TextFault("The model has no parameter: every name in it is data.", text.right[0].at);

  const { loss = "squares", lossScale = 1, absoluteSigma = false, constraints } = spec;
  const measure = { ...readRows(spec, data, names, left), loss: LOSSES[loss], lossScale };
  return {
    ...measure,
    ordinary: {
      kind: "expression",
      variables: parameters,
      constraints,
      ...sumOverRows(text, inputs, constants, measure),
    },
    formula: formulaOf(right, right.dimension - columns.length),
    inputs,
    absoluteSigma,
    predict: predictionInputs(spec, inputs),
    lookalikes,
  };
}

/** Throws an InputError. */
export function readFit(spec: FitSpec): Fit {
  return blamingModel(() => buildFit(spec));
}

/** Whether the formula is small enough to be walked as a tree. A larger one is left to the general searches. */
export function isFollowable({ formula }: Fit): boolean {
  return treeSizeOf(formula) <= LARGEST_TREE;
}
