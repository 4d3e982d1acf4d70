import type { Result } from "./result.ts";

/** Reads a result as any release stored it. One from before there were verdicts claims nothing. */
export function readStoredResult(json: string): Result | null {
  const stored: Result | null = JSON.parse(json);
  if (stored === null || Object.hasOwn(stored, "verdict")) return stored;
  const constraints = stored.best.constraints.map((row) => ({
    ...row,
    active: row.violation > 0,
    slack: null,
    multiplier: null,
    label: row.expression,
    at: null,
  }));
  return {
    ...stored,
    verdict: "unsettled",
    findings: [],
    best: { ...stored.best, constraints, definitions: {} },
    bound: null,
    gap: null,
    conflict: [],
    minima: [],
    trace: stored.trace.map((row) => ({ ...row, bound: null })),
  };
}
