// Shrinks the set of constraints that clash, by leaving out a few at a time and proving the rest infeasible again.
import type { Problem } from "../../../evaluate/problem.ts";
import type { ScalarView } from "../../../model/scalar/view.ts";
import { formulate } from "./formulation.ts";
import { isExhausted } from "./frontier.ts";
import { createTree, visit } from "./tree.ts";

/** One trial may take this many times the work of the first proof, within limits that keep a step short. */
const TRIAL_FACTOR = 4;
const TRIAL_WORK = { least: 2e6, most: 3e7 };

export interface Conflict {
  /** These rows are proven to clash. */
  rows: number[];
  /** The next trial leaves out `count` rows from this place on. */
  place: number;
  count: number;
  trialWork: number;
  /** The run's work at which the trials end. */
  lastWork: number;
}

export function startConflict(rowCount: number, proofWork: number, lastWork: number): Conflict {
  const trialWork = Math.max(TRIAL_WORK.least, Math.min(TRIAL_WORK.most, TRIAL_FACTOR * proofWork));
  return {
    rows: Array.from({ length: rowCount }, (_, row) => row),
    place: 0,
    count: Math.ceil(rowCount / 2),
    trialWork,
    lastWork,
  };
}

export function isSmallest({ rows, place }: Conflict): boolean {
  return place >= rows.length || rows.length === 1;
}

/** Makes one trial, and returns its work. */
export function shrink(conflict: Conflict, problem: Problem, view: ScalarView): number {
  const rest = conflict.rows.toSpliced(conflict.place, conflict.count);
  const formulation = formulate(problem, view, rest);
  const tree = createTree(formulation);
  const goal = { cutoff: Infinity, beyond: Infinity, enough: Infinity, point: null };
  while (!isExhausted(tree.frontier) && tree.work.all < conflict.trialWork) {
    if (visit(tree, formulation, goal)?.isExact) break;
  }
  if (rest.length > 0 && isExhausted(tree.frontier) && tree.frontier.floor === Infinity) {
    conflict.rows = rest;
    conflict.count *= 2;
  } else if (conflict.count > 1) conflict.count = Math.ceil(conflict.count / 2);
  else conflict.place++;
  return formulation.work + tree.work.all;
}
