import { quoted } from "../../model/faults.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import { refuseRow } from "../../model/fit/rows.ts";
import { RowProgram } from "./row-program.ts";

/**
 * Refuses a row that no parameters can fit, as x = 0 in a + b*log(x) or in a/x. Only what the formula adds and
 * multiplies up is looked at: within a function or a divisor, an infinity may well come to a number.
 */
export function checkDomain({ formula, rows, inputs, droppedRows }: Fit): void {
  const check = (term: RowTerm, isFaulty: (value: number) => boolean): void => {
    if (term.parameters.length > 0 || term.columns.length === 0) return;
    const row = new RowProgram([term], rows).run(new Float64Array(0))[0].findIndex(isFaulty);
    if (row < 0) return;
    const cells = term.columns
      .map((column) => `${quoted(inputs[column])} is ${rows.columns[column][row]}`)
      .join(" and ");
    const message = `The model has no finite value where ${cells}, whatever the parameters. Leave that row out.`;
    refuseRow(droppedRows, inputs[term.columns[0]], row, message);
  };
  const outer = new Set([formula]);
  for (const term of outer) {
    const { op, args, parameters } = term;
    if (parameters.length === 0) {
      if (op !== "column") check(term, (value) => !Number.isFinite(value));
    } else if (op === "div") {
      outer.add(args[0]);
      check(args[1], (value) => value === 0 || Number.isNaN(value));
    } else if (op === "sum" || op === "mul") for (const arg of args) outer.add(arg);
  }
}
