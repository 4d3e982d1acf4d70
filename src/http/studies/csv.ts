import { stringify } from "csv-stringify/browser/esm/sync";
import type { Context } from "hono";
import { accepts } from "hono/accepts";
import type { StudyRow, StudyRun } from "../../schema/study.ts";
import type { AppEnv } from "../env.ts";

/** A header, and the path to its field. Add columns at the end only: scripts count them. */
type Column = string | { header: string; key: string };

export const ROW_COLUMNS: Column[] = [
  ..."problem algorithm runs best worst mean median std solved".split(" "),
  ..."failed infeasible measure maxEvaluations description".split(" "),
  { header: "bestSeed", key: "bestPoint.seed" },
  { header: "bestX", key: "bestPoint.x" },
  ..."engineVersions warnedRuns warnings".split(" "),
];

export const RUN_COLUMNS: Column[] = [
  ..."problem algorithm run seed jobId status evaluations value error feasible violation".split(" "),
  { header: "failure", key: "failure.code" },
  "engineVersion",
  "warnings",
];

export function wantsCsv(c: Context<AppEnv>, format?: "json" | "csv"): boolean {
  c.header("Vary", "Accept", { append: true });
  if (format) return format === "csv";
  const supports = ["application/json", "text/csv"];
  return accepts(c, { header: "Accept", supports, default: supports[0] }) === "text/csv";
}

export function csvResponse(
  c: Context<AppEnv>,
  name: string,
  records: StudyRow[] | StudyRun[],
  columns: Column[],
): Response {
  const text = stringify(records, {
    header: true,
    columns,
    escape_formulas: true,
    record_delimiter: "windows",
    cast: { boolean: String },
  });
  return c.body(text, 200, {
    "Content-Type": "text/csv; charset=utf-8",
    "Content-Disposition": `attachment; filename="${name}.csv"`,
  });
}
