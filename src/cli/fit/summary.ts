import type { OptimizationResult } from "../../library/index.ts";
import type { FitSpec } from "../../model/spec.ts";
import type { FitReport } from "../../report/fit-statistics.ts";
import { describeEstimate, describeParameters, withDigits } from "../../report/fit-wording.ts";
import { describeVerdict } from "../../report/wording.ts";
import { grouped, rounded } from "../solve/summary.ts";

const STATISTIC_DIGITS = 6;

function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, k) => rows.reduce((width, row) => Math.max(width, row[k].length), 0));
  return rows
    .map((row) =>
      row
        .map((cell, k) => cell.padEnd(widths[k]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function parameterRows(fit: FitReport): string[][] {
  const rows = describeParameters(fit).map(({ value, standardError, interval }, k) => [
    fit.parameters[k].name,
    value,
    standardError || "-",
    interval || "-",
  ]);
  return [["Parameter", "Value", "Standard error", "95% interval"], ...rows];
}

function predictionRows({ predict = {} }: FitSpec, { predictions }: FitReport): string[][] {
  const columns = Object.values(predict);
  const rows = predictions.map(({ value, interval }, k) => {
    const words = value === null ? null : describeEstimate({ value, interval });
    return [...columns.map((column) => String(column[k] ?? "")), words?.value ?? "undefined", words?.interval || "-"];
  });
  return [[...Object.keys(predict), "Prediction", "95% interval"], ...rows];
}

function statisticRows({ loss = "squares", sigma }: FitSpec, result: OptimizationResult, fit: FitReport): string[][] {
  const { headline, explanation } = describeVerdict(result, rounded);
  const total = loss !== "squares" ? `Sum of ${loss} loss` : sigma ? "Weighted squares" : "Sum of squares";
  const statistics = Object.entries({
    [total]: result.best.value,
    "Residual error": fit.residualStandardError,
    "R²": fit.rSquared,
    AIC: fit.aic,
  });
  // The account of the table has told of dropped rows already, by their lines.
  const told = result.findings.find(({ code }) => code === "rows-dropped")?.detail;
  return [
    [
      "Rows",
      `${grouped(fit.rows)}, leaving ${grouped(fit.degreesOfFreedom)} ${fit.degreesOfFreedom === 1 ? "degree" : "degrees"} of freedom`,
    ],
    ...statistics.flatMap(([label, value]) => (value === null ? [] : [[label, withDigits(value, STATISTIC_DIGITS)]])),
    ["Verdict", `${headline}. ${explanation}`],
    ...result.warnings.filter((warning) => warning !== told).map((warning) => ["Warning", warning]),
  ];
}

export function summarizeFit(problem: FitSpec, result: OptimizationResult, fit: FitReport): string {
  const predictions = fit.predictions.length > 0 ? [predictionRows(problem, fit)] : [];
  return [parameterRows(fit), ...predictions, statisticRows(problem, result, fit)].map(aligned).join("\n\n");
}
