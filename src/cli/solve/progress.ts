import type { OptimizationResult } from "../../library/index.ts";
import { grouped } from "../../model/faults.ts";
import { printable } from "../failure.ts";
import { rounded } from "./summary.ts";

const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

export const showsProgress = process.stderr.isTTY && process.env.TERM !== "dumb";

export function drawProgress({ best, evaluations, maxEvaluations }: OptimizationResult): void {
  const share = evaluations / maxEvaluations;
  const bar = "█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  const value = `best ${rounded(best.value)}${best.feasible ? "" : " (infeasible)"}`;
  const line = `${bar} ${Math.floor(100 * share)}%  ${value}  ${grouped(evaluations)} evaluations`;
  // A line that wraps could not be drawn over.
  process.stderr.write(CLEAR_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
}

/** A line for the user that stays out of the result. */
export function note(text: string): void {
  clearProgress();
  console.error(printable(text));
}
