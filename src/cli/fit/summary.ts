import type { OptimizationResult } from "../../library/index.ts";
import type { FitSpec } from "../../model/spec.ts";
import type { FitReport } from "../../report/fit/statistics.ts";
import { parameterRows, predictionRows, statisticRows } from "../../report/fit/wording.ts";
import { describeVerdict } from "../../report/wording.ts";
import { rounded } from "../solve/summary.ts";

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

function verdictRows(result: OptimizationResult): string[][] {
  const { headline, explanation } = describeVerdict(result, rounded);
  // The account of the table has told of dropped rows already, by their lines.
  const told = result.findings.find(({ code }) => code === "rows-dropped")?.detail;
  return [
    ["Verdict", `${headline}. ${explanation}`],
    ...result.warnings.filter((warning) => warning !== told).map((warning) => ["Warning", warning]),
  ];
}

export function summarizeFit(problem: FitSpec, result: OptimizationResult, fit: FitReport): string {
  const predictions = fit.predictions.length > 0 ? [predictionRows(problem, fit)] : [];
  const statistics = [...statisticRows(problem, result.best.value, fit), ...verdictRows(result)];
  return [parameterRows(fit), ...predictions, statistics].map(aligned).join("\n\n");
}
