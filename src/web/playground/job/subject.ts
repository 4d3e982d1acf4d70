// What the page knows of a job's problem.
import type { ProblemSpec } from "../../../model/spec.ts";
import { beforeCurve, withoutCurve } from "../../../report/fit/plot.ts";
import type { Result } from "../../../run/index.ts";
import type { Column, Table } from "../../../tables/index.ts";
import { problemKey } from "../problem-key.ts";

export interface Subject {
  /** As the user stated it. */
  problem: ProblemSpec;
  /** Whether the job is a fit that also predicts the points of a curve, for the page to draw. */
  hasCurve: boolean;
  /** The problemKey of the form's problem while it is this one. Null if the form cannot hold it. */
  key: string | null;
  /** For their headings and units. */
  columns: Column[];
}

export function subjectOf(sent: ProblemSpec, table: Table | null): Subject {
  const stated = sent.kind === "fit" ? beforeCurve(sent) : null;
  const problem = stated ?? sent;
  return { problem, hasCurve: stated !== null, key: problemKey(problem), columns: table?.columns ?? [] };
}

/** The result of the problem as the user stated it. */
export function statedResult(result: Result, subject: Subject | null): Result {
  if (!result.fit || subject?.problem.kind !== "fit" || !subject.hasCurve) return result;
  return { ...result, fit: withoutCurve(subject.problem, result.fit) };
}
