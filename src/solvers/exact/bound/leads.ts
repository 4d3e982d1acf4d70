// Follows the relaxations' solutions to feasible points: by offering one as it is, or by a descent from it.
import { evaluateView } from "../../../model/scalar/view.ts";
import type { Batch } from "../../batch.ts";
import { type Descent, descent, outcomeOf, startDescent } from "../../local/descent.ts";
import type { Context } from "../../solver.ts";
import { sizesAt } from "../../space.ts";
import type { Formulation } from "./formulation.ts";
import type { Lead } from "./tree.ts";

export const PHASE = "bound";
/** A descent is tried from the same integers again only this seldom. */
const REPEAT_SHARE = 0.1;
const REMEMBERED_ASSIGNMENTS = 64;

export interface Following {
  descent: Descent | null;
  /** The run's work when the descent was last asked, and the work of all descents. */
  mark: number;
  work: number;
  /** Hashes of the integers of the latest descents. */
  assignments: number[];
}

export function createFollowing(): Following {
  return { descent: null, mark: 0, work: 0, assignments: [] };
}

/** Whether a point meets the stated rows and is below `enough`. */
function isPromising({ box }: Formulation, x: Float64Array, enough: number, context: Context): boolean {
  const { view, ranges } = box.network;
  const values = new Float64Array(view.size);
  evaluateView(view, x, values);
  context.spend(200 + 5 * (view.size + view.args.length));
  const meets = ranges.every(({ lower, upper }, j) => values[view.rows[j]] >= lower && values[view.rows[j]] <= upper);
  return meets && values[view.objective] < enough;
}

function isWorthDescent(state: Following, { integers }: Formulation, { x, isExact }: Lead, context: Context): boolean {
  const hash = integers.reduce((mixed, i) => Math.imul(mixed ^ x[i], 0x9e3779b1) + 1, 0);
  if (state.assignments.includes(hash))
    return isExact || integers.length === 0 || context.random.uniform() < REPEAT_SHARE;
  state.assignments = [...state.assignments.slice(1 - REMEMBERED_ASSIGNMENTS), hash];
  return true;
}

/** Returns whether it has made a request. Descents may have had `work` in all. */
export function follow(
  state: Following,
  context: Context,
  batch: Batch,
  { formulation, lead, enough, work }: { formulation: Formulation; lead: Lead; enough: number; work: number },
): boolean {
  const { space, translation } = context;
  const x = lead.x.slice();
  for (const i of formulation.integers) x[i] = Math.round(x[i]);
  if (isPromising(formulation, x, enough, context)) {
    batch.askPoint(PHASE, translation.toSpace(x));
    return true;
  }
  const mayDescend = lead.isWhole && formulation.hasContinuous && state.work <= work;
  if (!mayDescend || !isWorthDescent(state, formulation, { ...lead, x }, context)) return false;
  const start = translation.toSpace(x);
  const toBeat = enough < Infinity ? enough : undefined;
  const maxIterations = 50 + 2 * space.dimension;
  state.descent = startDescent(context, start, {
    scale: sizesAt(space, start),
    precision: "rough",
    toBeat,
    maxIterations,
  });
  return continueDescent(state, context, batch);
}

export function continueDescent(state: Following, context: Context, batch: Batch): boolean {
  if (!state.descent) return false;
  state.mark = context.work;
  if (descent.ask(state.descent, context, batch)) return true;
  context.keep(outcomeOf(state.descent));
  state.descent = null;
  return false;
}

export function tellDescent(state: Following, context: Context, batch: Batch): void {
  if (!state.descent) return;
  descent.tell(state.descent, context, batch);
  state.work += context.work - state.mark;
}
