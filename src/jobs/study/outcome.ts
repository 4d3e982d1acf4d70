import type { Result } from "../../run/index.ts";
import type { Failure } from "../../schema/job.ts";
import type { JobRecord } from "../job/record.ts";

export type Point = Pick<Result["best"], "x" | "variables" | "value" | "error" | "feasible" | "violation">;

/** A study keeps this much of each run's warnings, so that 10,000 runs fit in one answer. The job has them all. */
const WARNINGS_KEPT = 4;
const WARNING_LENGTH = 300;

/** How a run ended, as its job tells the study. A run has a best point or a failure. */
export interface Outcome {
  evaluations: number;
  best: Point | null;
  failure: Failure | null;
  /** Absent without a result, and from a job that runs release 0.1.0 during a deploy. */
  engineVersion?: string;
  warnings?: string[];
}

export const DAMAGED_RUN: Outcome = {
  evaluations: 0,
  best: null,
  failure: { code: "slice-failed", detail: "The stored data of the run's job is damaged." },
};

function shorten(warning: string): string {
  return warning.length > WARNING_LENGTH ? `${[...warning].slice(0, WARNING_LENGTH).join("")}…` : warning;
}

export function outcomeOf({ status, evaluations, failure }: JobRecord, result: Result | null): Outcome {
  if (status === "completed" && result) {
    const { x, variables, value, error, feasible, violation } = result.best;
    const best = { x, variables, value, error, feasible, violation };
    const warnings = result.warnings.slice(0, WARNINGS_KEPT).map(shorten);
    return { evaluations, best, failure: null, engineVersion: result.engineVersion, warnings };
  }
  return { evaluations, best: null, failure: failure ?? { code: "cancelled", detail: `The run's job was ${status}.` } };
}
