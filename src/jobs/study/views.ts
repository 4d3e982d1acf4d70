import type { StudyRow, StudyRun, StudyView } from "../../schema/study.ts";
import { runId } from "../ids.ts";
import { placeOf, type StudyRecord } from "./record.ts";
import type { RunRow, RunTable } from "./run-table.ts";
import { summarize } from "./statistics.ts";

/** The most warnings that a row shows. */
const ROW_WARNINGS = 10;

function warningsOf({ warnings }: RunRow): string[] {
  return JSON.parse(warnings ?? "[]");
}

function distinct(versions: (string | null)[]): string[] {
  return [...new Set(versions.filter((version) => version !== null))].sort();
}

/** The most frequent first, and then by text, so that the order in which the runs ended does not count. */
function commonestWarnings(runs: RunRow[]): string[] {
  const counts = new Map<string, number>();
  for (const warning of runs.flatMap(warningsOf)) counts.set(warning, (counts.get(warning) ?? 0) + 1);
  const ranked = [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || (a < b ? -1 : 1));
  return ranked.slice(0, ROW_WARNINGS).map(([warning]) => warning);
}

/** What a reader of the whole study has to know before trusting its figures. */
export function describeCaveats(rows: StudyRow[]): Pick<StudyView, "engineVersions" | "warnings"> {
  const engineVersions = distinct(rows.flatMap((row) => row.engineVersions));
  const warnedRuns = rows.reduce((total, row) => total + row.warnedRuns, 0);
  const warnings: string[] = [];
  if (engineVersions.length > 1) {
    const versions = engineVersions.join(" and ");
    warnings.push(
      `The runs came from engine versions ${versions}. The figures mix them, and the seed will not repeat them.`,
    );
  }
  if (warnedRuns > 0) warnings.push(`${warnedRuns} of the runs ended with warnings; see each row's "warnings".`);
  return { engineVersions, warnings };
}

export function describeRow({ id, design }: StudyRecord, table: RunTable, cell: number): StudyRow {
  const { problem, algorithm } = placeOf(design, cell);
  const { description, sign, hasOptimum, maxEvaluations } = design.problems[problem];
  const ended = table.endedIn(cell);
  // The value of an infeasible point can be better than any true answer, so it stays out of the figures.
  const sample = ended.filter((run) => run.feasible).map((run) => Number(hasOptimum ? run.error : run.value));
  const leader = table.bestOf(cell);
  return {
    problem,
    algorithm,
    runs: ended.length,
    ...summarize(sample, hasOptimum ? 1 : sign),
    solved: hasOptimum ? sample.filter((error) => error === 0).length : null,
    failed: ended.filter((run) => run.failure !== null).length,
    infeasible: ended.filter((run) => run.feasible === 0).length,
    measure: hasOptimum ? "error" : "value",
    maxEvaluations,
    description,
    bestPoint: leader && {
      ...leader.point,
      seed: placeOf(design, leader.number).seed,
      jobId: runId(id, leader.number),
    },
    engineVersions: distinct(ended.map((run) => run.engineVersion)),
    warnedRuns: ended.filter((run) => warningsOf(run).length > 0).length,
    warnings: commonestWarnings(ended),
  };
}

export function describeRun({ id, design, status }: StudyRecord, row: RunRow): StudyRun {
  const { problem, algorithm, run, seed } = placeOf(design, row.number);
  const { evaluations, value, error, violation } = row;
  const unended = status === "running" ? "running" : "cancelled";
  return {
    problem,
    algorithm,
    run,
    seed,
    jobId: runId(id, row.number),
    status: evaluations === null ? unended : row.failure ? "failed" : "completed",
    evaluations,
    value,
    error,
    feasible: row.feasible === null ? null : row.feasible === 1,
    violation,
    failure: JSON.parse(row.failure ?? "null"),
    engineVersion: row.engineVersion,
    warnings: warningsOf(row),
  };
}
