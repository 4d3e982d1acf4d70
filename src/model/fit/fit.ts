// A fit becomes an ordinary model: a sum of squares over the rows. Beside it we keep the formula for one row, from
// which come starting points, standard errors and predictions.
import { compileModel } from "../compile.ts";
import { blaming, OBJECTIVE_POINTER, quoted, TextFault, TooLarge } from "../faults.ts";
import { InputError } from "../input-error.ts";
import { evaluateView, type ScalarView } from "../scalar/view.ts";
import type { DataValue, ExpressionSpec, FitSpec, VariableSpec } from "../spec.ts";
import { plainName } from "../syntax/lexer.ts";
import { layOutVariables } from "../variables.ts";
import { formulaOf, type RowTerm, treeSizeOf } from "./formula.ts";
import { LOSSES, type Loss } from "./losses.ts";
import { type Lookalike, listColumns, sortNames } from "./names.ts";
import { columnsOf, type NamedData, nameData, pickRows, refuseData, splitRows } from "./rows.ts";
import { MODEL_POINTER, type ModelText, readModelText, rightSideAt, sideAlone } from "./text.ts";

const LARGEST_TREE = 3000;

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

export interface Fit {
  readonly ordinary: ExpressionSpec;
  /** The model's right side. */
  readonly formula: RowTerm;
  readonly rows: Rows;
  readonly droppedRows: readonly number[];
  readonly loss: Loss;
  readonly lossScale: number;
  readonly absoluteSigma: boolean;
  readonly predict: Inputs | null;
  readonly lookalikes: readonly Lookalike[];
}

type Constants = Record<string, DataValue>;

/** The compiler blames an objective, which a fit calls its model. */
export function blamingModel<T>(work: () => T): T {
  try {
    return blaming(MODEL_POINTER, work);
  } catch (error) {
    if (!(error instanceof InputError) || error.pointer !== OBJECTIVE_POINTER) throw error;
    throw new InputError(error.code, MODEL_POINTER, error.message, error.position);
  }
}

/** The single numbers, and the lists that the model reads whole, as `interp` does. */
function constantsOf({ names }: ModelText, { lists, numbers }: NamedData, columns: readonly string[]): Constants {
  const whole = names.flatMap(({ text: name, use, at }): [string, number[]][] => {
    const list = lists.get(name);
    if (!list || use !== "list") return [];
    if (columns.includes(name) || list.includes(null) || columns.length === 0) {
      throw new TextFault(`The model is written for one row, so write ${quoted(name)} with no index.`, at);
    }
    return [[name, list as number[]]];
  });
  return Object.fromEntries([...numbers, ...whole]);
}

/** Compiles one side for one row, with the columns as further variables after the parameters. */
function viewOf(expression: string, variables: VariableSpec[], data: Constants): ScalarView {
  const view = compileModel(
    { kind: "expression", expression, variables, data },
    layOutVariables(variables),
    0,
  ).scalar();
  if (!view) throw new TooLarge("The model has too many operations for one row.");
  return view;
}

function observe(view: ScalarView, dimension: number, columns: readonly Float64Array[]): Float64Array {
  if (view.objective < view.dimension) return columns[view.objective - dimension];
  const [point, values] = [new Float64Array(view.dimension), new Float64Array(view.size)];
  return columns[0].map((_, row) => {
    for (let k = 0; k < columns.length; k++) point[dimension + k] = columns[k][row];
    evaluateView(view, point, values);
    return values[view.objective];
  });
}

function sigmaName({ sigma, absoluteSigma }: FitSpec, { lists }: NamedData): string[] {
  if (sigma === undefined && absoluteSigma) {
    throw new InputError("invalid-request", "/problem/absoluteSigma", "absoluteSigma needs sigma, a column's name.");
  }
  if (sigma === undefined) return [];
  if (lists.has(plainName(sigma))) return [plainName(sigma)];
  const message = `${quoted(sigma)} is not a column. ${listColumns(lists.keys())}`;
  throw new InputError("invalid-request", "/problem/sigma", message);
}

function checkRowCount(kept: number, dropped: number, parameters: number): void {
  if (kept >= Math.max(1, parameters)) return;
  const rows = `${kept} ${dropped > 0 ? "complete " : ""}${kept === 1 ? "row" : "rows"}`;
  const fault = `Too few rows: ${rows} cannot determine ${parameters} ${parameters === 1 ? "parameter" : "parameters"}.`;
  refuseData("data", [], `${fault} Add rows, or fix some parameters.`);
}

function predictionInputs({ predict }: FitSpec, inputs: readonly string[]): Inputs | null {
  if (!predict) return null;
  const data = nameData(predict);
  const columns = columnsOf("predict", data, inputs).map((column) => Float64Array.from(column as number[]));
  return { count: (columns[0] ?? [...data.lists.values()][0] ?? []).length, columns };
}

/** The sum over the rows, and the lists that it reads. */
function sumOfSquares(
  text: ModelText,
  inputs: readonly string[],
  { rows, loss, lossScale }: Pick<Fit, "rows" | "loss" | "lossScale">,
  constants: Constants,
): Pick<ExpressionSpec, "expression" | "data"> {
  const free = (name: string): string =>
    text.source.includes(name) || Object.hasOwn(constants, name) ? free(`${name}_`) : name;
  const [row, observed, sigma] = ["row_", "observed_", "sigma_"].map(free);
  const difference = `(${observed}[${row}] - ${rightSideAt(text, new Set(inputs), row)})`;
  const residual = rows.sigma ? `(${difference}/${sigma}[${row}])` : difference;
  const shrunk = loss.shrinkage ? `(${residual}*${loss.shrinkage(`(${residual}/${lossScale})`)})` : residual;
  const lists = [...inputs.map((name, k) => [name, rows.columns[k]] as const), [observed, rows.observed] as const];
  if (rows.sigma) lists.push([sigma, rows.sigma]);
  return {
    expression: `sum(${shrunk}^2 for ${row} in 0..${rows.count - 1})`,
    data: { ...constants, ...Object.fromEntries(lists.map(([name, list]) => [name, Array.from(list)])) },
  };
}

function buildFit(spec: FitSpec): Fit {
  const text = readModelText(spec.model);
  const data = nameData(spec.data);
  // Faults are pointed out in the caller's own list, before it is put in the model's order.
  layOutVariables(spec.variables ?? []);
  const { parameters, inputs, outputs, lookalikes } = sortNames(spec, text, data);
  const mentioned = text.names.filter(({ text: name, use }) => use === "number" && data.lists.has(name));
  const names = [...new Set([...inputs, ...outputs, ...mentioned.map((word) => word.text)])];
  const constants = constantsOf(text, data, names);
  const variables = [...parameters, ...names.map((name) => ({ name }))];
  const [left, right] = (["left", "right"] as const).map((side) => viewOf(sideAlone(text, side), variables, constants));
  if (outputs.length === 0)
    throw new TextFault(`The left side uses no column. ${listColumns(data.lists.keys())}`, text.left[0].at);
  if (parameters.length === 0)
    throw new TextFault("The model has no parameter: every name in it is data.", text.right[0].at);

  const { lower, upper } = layOutVariables(parameters);
  const weighting = sigmaName(spec, data);
  const given = columnsOf("data", data, [...names, ...weighting]);
  const { kept, dropped } = splitRows(given);
  const equalities = spec.constraints?.filter((constraint) => constraint.includes("==")).length ?? 0;
  checkRowCount(kept.length, dropped.length, lower.filter((end, i) => end < upper[i]).length - equalities);
  const columns = given.map((column) => pickRows(column, kept));
  const sigma = weighting.length > 0 ? (columns.pop() as Float64Array) : null;
  const observed = observe(left, lower.length, columns);
  const weightless = sigma?.findIndex((value) => !(value > 0)) ?? -1;
  if (weightless >= 0) {
    refuseData(
      "data",
      [weighting[0], kept[weightless]],
      `A sigma must be above 0, but ${quoted(weighting[0])} is ${sigma?.[weightless]} here.`,
    );
  }
  const undefinedAt = observed.findIndex((value) => !Number.isFinite(value));
  if (undefinedAt >= 0) {
    const cell = `${quoted(outputs[0])} is ${columns[names.indexOf(outputs[0])][undefinedAt]}`;
    refuseData(
      "data",
      [outputs[0], kept[undefinedAt]],
      `The left side has no finite value where ${cell}. Leave that row out.`,
    );
  }

  const rows = { count: kept.length, columns: columns.slice(0, inputs.length), observed, sigma };
  const { loss = "squares", lossScale = 1, absoluteSigma = false, constraints } = spec;
  const misfit = { rows, loss: LOSSES[loss], lossScale };
  return {
    ...misfit,
    ordinary: {
      kind: "expression",
      variables: parameters,
      constraints,
      ...sumOfSquares(text, inputs, misfit, constants),
    },
    formula: formulaOf(right, lower.length),
    droppedRows: dropped,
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
