// A fit's numbers for people, in the command and the playground alike.

import { grouped } from "../../model/faults.ts";
import type { FitSpec } from "../../model/spec.ts";
import type { FitReport } from "./statistics.ts";

/** Enough to put the values back into the model. Parameters as dependent as a polynomial's in years need far more. */
const LEAST_DIGITS = { usual: 6, dependent: 14 };
const DEPENDENT_CORRELATION = 0.9999;
const MOST_DIGITS = 17;
/** For a value that has no error. */
const EXACT_DIGITS = 12;
const ERROR_DIGITS = 2;
const STATISTIC_DIGITS = 6;
/** Outside these powers of ten, a number is written with an exponent. */
const PLAIN_EXPONENTS = { least: -4, most: 9 };

export interface EstimateWords {
  value: string;
  /** Empty where they cannot be estimated. */
  standardError: string;
  interval: string;
}

function exponentOf(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

export function withDigits(value: number, digits: number): string {
  const short = Number(value.toPrecision(Math.max(1, Math.min(MOST_DIGITS, digits))));
  const exponent = exponentOf(short);
  return exponent < PLAIN_EXPONENTS.least || exponent > PLAIN_EXPONENTS.most ? short.toExponential() : String(short);
}

/** A value keeps every digit that its error leaves meaningful, so that a peak at 1e9 ± 30 is not rounded away. */
export function describeEstimate(
  {
    value,
    standardError,
    interval,
  }: {
    value: number;
    standardError?: number | null;
    interval: number[] | null;
  },
  leastDigits = LEAST_DIGITS.usual,
): EstimateWords {
  const doubt = standardError ?? (interval ? (interval[1] - interval[0]) / 4 : 0);
  const digitsOf = (number: number): number =>
    doubt > 0 ? exponentOf(number) - exponentOf(doubt) + ERROR_DIGITS : EXACT_DIGITS;
  return {
    value: withDigits(value, Math.max(leastDigits, digitsOf(value))),
    standardError: typeof standardError === "number" ? withDigits(standardError, ERROR_DIGITS) : "",
    interval: interval?.map((end) => withDigits(end, Math.max(ERROR_DIGITS, digitsOf(end)))).join(" to ") ?? "",
  };
}

function describeParameters({
  parameters,
  correlation,
}: Pick<FitReport, "parameters" | "correlation">): EstimateWords[] {
  return parameters.map((parameter, k) => {
    const isDependent = correlation[k].some((value, j) => j !== k && Math.abs(value ?? 0) > DEPENDENT_CORRELATION);
    return describeEstimate(parameter, LEAST_DIGITS[isDependent ? "dependent" : "usual"]);
  });
}

/** A table, with its headings first. */
export function parameterRows(fit: FitReport): string[][] {
  const rows = describeParameters(fit).map(({ value, standardError, interval }, k) => [
    fit.parameters[k].name,
    value,
    standardError || "-",
    interval || "-",
  ]);
  return [["Parameter", "Value", "Standard error", "95% interval"], ...rows];
}

/** A table, with its headings first. */
export function predictionRows({ predict = {} }: FitSpec, { predictions }: FitReport): string[][] {
  const columns = Object.values(predict);
  const rows = predictions.map(({ value, interval }, k) => {
    const words = value === null ? null : describeEstimate({ value, interval });
    return [...columns.map((column) => String(column[k] ?? "")), words?.value ?? "undefined", words?.interval || "-"];
  });
  return [[...Object.keys(predict), "Prediction", "95% interval"], ...rows];
}

/** Labels and their texts. `value` is the result's best value. */
export function statisticRows({ loss = "squares", sigma }: FitSpec, value: number, fit: FitReport): string[][] {
  const total = loss !== "squares" ? `Sum of ${loss} loss` : sigma ? "Weighted squares" : "Sum of squares";
  const statistics = Object.entries({
    [total]: value,
    "Residual error": fit.residualStandardError,
    "R²": fit.rSquared,
    AIC: fit.aic,
  });
  const degrees = `${grouped(fit.degreesOfFreedom)} ${fit.degreesOfFreedom === 1 ? "degree" : "degrees"}`;
  return [
    ["Rows", `${grouped(fit.rows)}, leaving ${degrees} of freedom`],
    ...statistics.flatMap(([label, size]) => (size === null ? [] : [[label, withDigits(size, STATISTIC_DIGITS)]])),
  ];
}
