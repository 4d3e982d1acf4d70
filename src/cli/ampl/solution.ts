// The .sol file, in which a modelling tool reads the answer.
import type { OptimizationResult } from "../../library/index.ts";
import type { FileModel } from "../../model-files/file-model.ts";
import type { Translated } from "../../model-files/to-problem.ts";

/** The protocol's solve_result_num. */
export const CODES = { optimal: 0, converged: 1, infeasible: 200, unbounded: 300, unsettled: 400, failed: 500 };
/** The run stopped at the caller's own target. */
const TARGET_REACHED = 2;
/** The count and the numbers from the first line of an .nl file. */
const OPTIONS = [3, 1, 1, 0];

export interface Solution {
  message: string[];
  code: number;
  /** Each is empty or whole. */
  duals: number[];
  primals: number[];
}

/** A ranged row is two constraints, of which at most one has a multiplier. */
function dualsOf({ rows }: FileModel, { rowsOfTexts }: Translated, { best }: OptimizationResult): number[] {
  if (!rowsOfTexts || best.constraints.some(({ multiplier }) => multiplier === null)) return [];
  const duals = rows.map(() => 0);
  for (const [k, { multiplier }] of best.constraints.entries()) {
    if (rowsOfTexts[k] < rows.length) duals[rowsOfTexts[k]] += multiplier ?? 0;
  }
  return duals;
}

export function valuesOf(
  model: FileModel,
  translated: Translated,
  result: OptimizationResult,
): Omit<Solution, "message"> {
  const { verdict, stopReason, best } = result;
  return {
    code: verdict === "unsettled" && stopReason === "target" ? TARGET_REACHED : CODES[verdict],
    duals: dualsOf(model, translated, result),
    primals: translated.places.map((place) => best.x[place]),
  };
}

export function writeSolution({ rows, columns }: FileModel, { message, code, duals, primals }: Solution): string {
  // An empty line ends the message, and so may not stand within it.
  const lines = message.map((line) => line.replace(/\s+/g, " ").trim()).filter(Boolean);
  const counts = [rows.length, duals.length, columns.length, primals.length];
  return [...lines, "", "Options", ...OPTIONS, ...counts, ...duals, ...primals, `objno 0 ${code}`, ""].join("\n");
}
