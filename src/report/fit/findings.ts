// What the caller should know of a fit's data, and of its standard errors.
import type { Problem } from "../../evaluate/problem.ts";
import { grouped, quoted } from "../../model/faults.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { type Finding, listNames } from "../findings.ts";
import type { Diagnosis } from "../squares.ts";
import { misleadingIntervals } from "./intervals.ts";
import type { FitReport } from "./statistics.ts";

/** A name this long is hardly like a column's by chance. A shorter one is suspect only if it is undetermined too. */
const TELLING_LENGTH = 5;

export function* findingsOfFit(
  problem: Problem,
  fit: Fit,
  x: readonly number[],
  diagnosis: Diagnosis,
  report: FitReport,
): Generator<Finding> {
  const { droppedRows, rows, lookalikes } = fit;
  const names = report.parameters.map(({ name }) => name);
  const vague = misleadingIntervals(problem, fit, x, report).map((place) => names[place]);
  if (vague.length > 0) {
    const detail = `The data hardly determine ${listNames(vague)}, and the standard errors say no more than that: very different values fit about as well. Fix or drop a parameter, or add rows where the curve changes.`;
    yield { code: "not-identifiable", detail, variables: vague };
  }
  if (droppedRows.length > 0) {
    const which = `${droppedRows.length === 1 ? "row" : "rows"} ${listNames(droppedRows.map(String))}, counted from 0`;
    const detail = `Left out ${grouped(droppedRows.length)} of ${grouped(rows.count + droppedRows.length)} rows for a missing value: ${which}.`;
    yield { code: "rows-dropped", detail, variables: [] };
  }
  for (const { parameter, column } of lookalikes) {
    if (parameter.length < TELLING_LENGTH && !diagnosis.flat.includes(names.indexOf(parameter))) continue;
    const detail = `${quoted(parameter)} is not a column, so it was fitted as a parameter. Did you mean ${quoted(column)}? If not, declare it in variables.`;
    yield { code: "possible-typo", detail, variables: [parameter] };
  }
  if (diagnosis.uncertainty.spreads.length >= rows.count) {
    const detail =
      "Too few rows: there are no more rows than parameters, so none is left to judge the fit by. Add rows, or fix a parameter.";
    yield { code: "too-few-rows", detail, variables: [] };
  }
}
