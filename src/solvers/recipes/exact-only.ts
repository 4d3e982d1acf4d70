import { linearSolver } from "../exact/linear/part.ts";
import { recipe } from "./recipe.ts";

/** Few points are evaluated, so a budget buys work: 100,000 evaluations buy at least as much as one request has. */
const WORK_PER_EVALUATION = 40_000;

/** What ipog-mvmo and auto come down to on a model that is too large for their searches. */
export const exactOnly = recipe({
  summary: "HiGHS alone.",
  options: {},
  firstPhase: "highs",
  overhead: () => WORK_PER_EVALUATION,
  parts: [linearSolver],
});
