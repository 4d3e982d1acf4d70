import type { StudyRow, StudyRun } from "../../schema/study.ts";
import { runId } from "../ids.ts";
import { placeOf, type StudyRecord } from "./record.ts";
import type { RunRow, RunTable } from "./run-table.ts";
import { summarize } from "./statistics.ts";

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
  };
}
