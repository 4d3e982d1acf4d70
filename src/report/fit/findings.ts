// What the caller should know of a fit's data, and of its standard errors.
import { linearise } from "../../evaluate/fit/derivatives.ts";
import { sampleOf } from "../../evaluate/fit/sample.ts";
import { lengthOf } from "../../math/qr.ts";
import { grouped, quoted } from "../../model/faults.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { linearParameters } from "../../model/fit/formula.ts";
import { type Finding, listNames } from "../findings.ts";
import type { Diagnosis } from "../squares.ts";
import type { FitReport } from "./statistics.ts";

/** A name this long is hardly like a column's by chance. A shorter one is suspect only if it is undetermined too. */
const TELLING_LENGTH = 5;
/** An error of this many times its value is suspect, and is void if the curve bends within it by this many times its move. */
const VOID_ERROR = { values: 3, bend: 10 };

/**
 * Whether a parameter's error says nothing, as for the width of a step between two rows. That of a centre near 0, or of a
 * phase at Unix times, is as large but sound: moved by it, with the others following, the curve does as its slopes foretell.
 */
function isVoid(
  { formula, rows }: Fit,
  x: readonly number[],
  { parameters, correlation }: FitReport,
  place: number,
): boolean {
  if (!((parameters[place].standardError ?? 0) > VOID_ERROR.values * Math.abs(x[place]))) return false;
  const moves = parameters.map(({ standardError }, i) => (standardError ?? 0) * (correlation[place][i] ?? 0));
  const places = [...moves.keys()].filter((i) => moves[i] !== 0);
  const sample = sampleOf(rows).rows;
  const [curve, ...slopes] = linearise(formula, sample, x, places);
  const [moved] = linearise(
    formula,
    sample,
    x.map((value, i) => value + moves[i]),
    [],
  );
  const foretold = curve.map((_, row) => places.reduce((sum, i, k) => sum + moves[i] * slopes[k][row], 0));
  const bend = moved.map((value, row) => value - curve[row] - foretold[row]);
  return !(lengthOf(bend) <= VOID_ERROR.bend * lengthOf(foretold));
}

export function* findingsOfFit(
  fit: Fit,
  x: readonly number[],
  diagnosis: Diagnosis,
  report: FitReport,
): Generator<Finding> {
  const { droppedRows, rows, lookalikes } = fit;
  const names = report.parameters.map(({ name }) => name);
  const linear = linearParameters(fit.formula, [...x.keys()]);
  const vague = names.filter((_, place) => !linear.includes(place) && isVoid(fit, x, report, place));
  if (vague.length > 0) {
    const detail = `The data hardly determine ${listNames(vague)}: a standard error so far beyond its value says only that. Fix or drop a parameter, or add rows where the curve changes.`;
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
