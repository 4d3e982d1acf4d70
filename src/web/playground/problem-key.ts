import type { ProblemSpec } from "../../model/spec.ts";

/** Equal for equal problems, in whatever order the service gives their fields back. */
export function problemKey(problem: ProblemSpec): string {
  return JSON.stringify(problem, (_, value: unknown) =>
    value === null || typeof value !== "object" || Array.isArray(value)
      ? value
      : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))),
  );
}
