// Compiles each side of a fit's model for one row, which also checks it, and writes the sum over all rows.
import { compileModel } from "../compile.ts";
import { quoted, TextFault, TooLarge } from "../faults.ts";
import { evaluateView, type ScalarView } from "../scalar/view.ts";
import type { DataValue, ExpressionSpec, VariableSpec } from "../spec.ts";
import { layOutVariables } from "../variables.ts";
import type { Loss } from "./losses.ts";
import type { NamedData, Rows } from "./rows.ts";
import { type ModelText, rightSideAt, sideAlone } from "./text.ts";

export type Constants = Record<string, DataValue>;

/** The single numbers, and the lists that the model reads whole, as `interp` does. */
export function constantsOf({ names }: ModelText, { lists, numbers }: NamedData): Constants {
  const whole = names.flatMap(({ text: name, use, at }): [string, number[]][] => {
    const list = use === "list" ? lists.get(name) : undefined;
    if (list?.includes(null))
      throw new TextFault(`${quoted(name)} is read whole, so it cannot have a missing value.`, at);
    return list ? [[name, list as number[]]] : [];
  });
  return Object.fromEntries([...numbers, ...whole]);
}

/** `variables` are the parameters, and after them the columns. */
export function compileSide(
  text: ModelText,
  side: "left" | "right",
  variables: VariableSpec[],
  data: Constants,
): ScalarView {
  const spec = { kind: "expression", expression: sideAlone(text, side), variables, data } as const;
  const view = compileModel(spec, layOutVariables(variables), 0).scalar();
  if (!view) throw new TooLarge("The model has too many operations for one row.");
  return view;
}

/** The left side in every row. */
export function observe(left: ScalarView, columns: readonly Float64Array[]): Float64Array {
  const first = left.dimension - columns.length;
  if (left.objective < left.dimension) return columns[left.objective - first];
  const [point, values] = [new Float64Array(left.dimension), new Float64Array(left.size)];
  return columns[0].map((_, row) => {
    for (let k = 0; k < columns.length; k++) point[first + k] = columns[k][row];
    evaluateView(left, point, values);
    return values[left.objective];
  });
}

/** The sum of squares as an ordinary objective, and the data that it reads. */
export function sumOverRows(
  text: ModelText,
  inputs: readonly string[],
  constants: Constants,
  { rows, loss, lossScale }: { rows: Rows; loss: Loss; lossScale: number },
): Pick<ExpressionSpec, "expression" | "data"> {
  const unused = (name: string): string =>
    text.source.includes(name) || Object.hasOwn(constants, name) ? unused(`${name}_`) : name;
  const [row, observed, sigma] = ["row_", "observed_", "sigma_"].map(unused);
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
