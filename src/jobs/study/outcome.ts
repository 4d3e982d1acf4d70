import type { Result } from "../../run/index.ts";
import type { Failure } from "../../schema/job.ts";
import type { JobRecord } from "../job/record.ts";

export type Point = Omit<Result["best"], "constraints">;

/** How a run ended, as its job tells the study. A run has a best point or a failure. */
export interface Outcome {
  evaluations: number;
  best: Point | null;
  failure: Failure | null;
}

export function outcomeOf({ status, evaluations, failure }: JobRecord, result: Result | null): Outcome {
  if (status === "completed" && result) {
    const { constraints: _, ...best } = result.best;
    return { evaluations, best, failure: null };
  }
  return { evaluations, best: null, failure: failure ?? { code: "cancelled", detail: `The run's job was ${status}.` } };
}
