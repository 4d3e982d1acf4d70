// The part that bounds a nonlinear model. It grows the tree, tells the run each rise of the bound, and follows the
// relaxations' solutions to points that searches would be slow to find.
import { evaluateView, type ScalarView } from "../../../model/scalar/view.ts";
import type { Batch } from "../../batch.ts";
import { type Descent, descent, outcomeOf, startDescent } from "../../local/descent.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { sizesAt } from "../../space.ts";
import { type Conflict, isSmallest, shrink, startConflict } from "./conflict.ts";
import { type Formulation, formulate } from "./formulation.ts";
import { isExhausted, lowestBound, prune } from "./frontier.ts";
import { isCurved } from "./network.ts";
import { createPace, deservesWork, notePace, type Pace } from "./pace.ts";
import { completePoint } from "./statement.ts";
import { createTree, type Goal, type Lead, type Tree, visit } from "./tree.ts";

const PHASE = "bound";
/** Larger models take too long for each region to get anywhere. Evaluating one costs at least this for each link. */
const MOST_LINKS = 40_000;
/** A sum of squares that costs more than this for each variable is a fit to many rows, whose bound would stay at 0. */
const FIT_COST_PER_VARIABLE = 150;
/** One step visits regions for this share of the work so far, within these limits. */
const STEP_SHARE = 0.02;
const STEP_WORK = { least: 1e5, most: 1e7 };
/** A region is closed a little inside the gap tolerance, since a polish may still move the best value. */
const USED_TOLERANCE = 0.9;
/** The share of the tree's work that descents from its solutions may add. */
const DESCENT_SHARE = 0.3;
/** The share of the remaining work that may go to naming the constraints that clash. */
const CONFLICT_SHARE = 0.25;

export interface Bounding {
  tree: Tree;
  pace: Pace;
  /** The best value when the tree last looked. */
  seenValue: number;
  descent: Descent | null;
  /** The run's work when the descent was last asked, and the work of all descents. */
  descentMark: number;
  descentWork: number;
  conflict: (Conflict & { until: number }) | null;
  isOver: boolean;
}

const FORMULATIONS = new WeakMap<Bounding, Formulation>();

function viewOf({ translation }: Context): ScalarView {
  return translation.problem.model?.scalar() as ScalarView;
}

function formulationOf(state: Bounding, context: Context): Formulation {
  const formulation = FORMULATIONS.get(state) ?? formulate(context.translation.problem, viewOf(context), null);
  FORMULATIONS.set(state, formulation);
  return formulation;
}

function isWorthTrying({ translation: { problem }, space }: Context): boolean {
  if (space.exactOnly || (problem.fit && space.loose.includes(1))) return false;
  const isFit =
    space.leastSquares && space.constraints.length === 0 && space.cost.value > FIT_COST_PER_VARIABLE * space.dimension;
  const view = isFit || space.cost.value > 10 * MOST_LINKS ? null : problem.model?.scalar();
  return !!view && view.size + view.args.length <= MOST_LINKS && view.ops.some((_, node) => isCurved(view, node));
}

function begin(context: Context): Bounding {
  const formulation = formulate(context.translation.problem, viewOf(context), null);
  const state: Bounding = {
    tree: createTree(formulation),
    pace: createPace(),
    seenValue: Infinity,
    descent: null,
    descentMark: 0,
    descentWork: 0,
    conflict: null,
    isOver: false,
  };
  FORMULATIONS.set(state, formulation);
  context.spend(formulation.work);
  return state;
}

function goalOf(state: Bounding, { leeway, step }: Formulation, context: Context): Goal {
  const { best, sufficientBound, translation } = context;
  if (best?.infeasibility !== 0) return { cutoff: Infinity, beyond: Infinity, enough: Infinity, point: null };
  const enough = Math.min(best.value, best.value - USED_TOLERANCE * (best.value - sufficientBound) + leeway);
  const isNew = enough < state.seenValue;
  if (isNew) prune(state.tree.frontier, enough);
  if (isNew) context.spend(100 * state.tree.frontier.heap.length);
  state.seenValue = enough;
  const point = isNew ? translation.toProblem(best.x) : null;
  const isStepped = step > 0 && Math.abs(best.value) < 1e14;
  const beyond = isStepped ? Math.round(best.value) : best.value;
  return { cutoff: isStepped ? beyond - 1 : beyond, beyond, enough, point };
}

/** Whether a point with whole integers meets the stated rows and beats the goal. */
function isPromising({ box }: Formulation, x: Float64Array, { enough }: Goal): boolean {
  const { view, ranges } = box.network;
  const values = new Float64Array(view.size);
  evaluateView(view, x, values);
  box.work += 200 + 10 * (view.size + view.args.length);
  const meets = ranges.every(({ lower, upper }, j) => values[view.rows[j]] >= lower && values[view.rows[j]] <= upper);
  return meets && values[view.objective] < enough;
}

/** Returns whether it has made a request. */
function follow(state: Bounding, context: Context, batch: Batch, lead: Lead, goal: Goal): boolean {
  const formulation = formulationOf(state, context);
  const { space, translation } = context;
  const { x, isWhole, isExact } = lead;
  for (const i of formulation.integers) x[i] = Math.round(x[i]);
  const mayOffer = isPromising(formulation, x, goal);
  state.tree.work.all += formulation.relaxation.work;
  context.spend(formulation.relaxation.takeWork());
  const hasFreedom = translation.problem.integer.length - formulation.integers.length > formulation.carriers.length;
  const share = isExact ? 3 * DESCENT_SHARE : DESCENT_SHARE;
  const mayDescend = isWhole && hasFreedom && state.descentWork <= share * state.tree.work.all;
  if (!mayOffer && !mayDescend) return false;
  completePoint(viewOf(context), formulation.carriers, x);
  const start = translation.toSpace(x);
  if (mayOffer) {
    batch.askPoint(PHASE, start);
    return true;
  }
  const toBeat = goal.enough < Infinity ? goal.enough : undefined;
  const maxIterations = 50 + 2 * space.dimension;
  state.descentMark = context.work;
  state.descent = startDescent(context, start, {
    scale: sizesAt(space, start),
    precision: "rough",
    toBeat,
    maxIterations,
  });
  return continueDescent(state, context, batch);
}

function continueDescent(state: Bounding, context: Context, batch: Batch): boolean {
  if (!state.descent) return false;
  state.descentMark = context.work;
  if (descent.ask(state.descent, context, batch)) return true;
  context.keep(outcomeOf(state.descent));
  state.descent = null;
  return false;
}

function explain(state: Bounding, context: Context, conflict: Conflict & { until: number }): void {
  if (!isSmallest(conflict) && context.work < conflict.until) {
    context.spend(shrink(conflict, context.translation.problem, viewOf(context)));
    return;
  }
  context.prove({ kind: "infeasible", conflict: conflict.rows });
  state.isOver = true;
}

function report(state: Bounding, context: Context, leeway: number): void {
  const { frontier, work } = state.tree;
  const bound = lowestBound(frontier) - leeway;
  if (bound === Infinity && context.best) {
    const until = context.work + CONFLICT_SHARE * (context.allowance - context.work);
    state.conflict = { ...startConflict(context.space.constraints.length, work.all), until };
    return;
  }
  if (bound < Infinity) context.prove({ kind: "bound", bound });
  state.isOver = isExhausted(frontier) || (frontier.floor === -Infinity && context.best?.infeasibility === 0);
  notePace(state.pace, { work: work.all, bound, closedShare: frontier.closedShare }, context);
}

function grow(state: Bounding, context: Context, batch: Batch): void {
  const { tree } = state;
  const formulation = formulationOf(state, context);
  const goal = goalOf(state, formulation, context);
  const lastWork = context.work + Math.max(STEP_WORK.least, Math.min(STEP_WORK.most, STEP_SHARE * tree.work.all));
  let hasAsked = false;
  while (!hasAsked && context.work < lastWork && !isExhausted(tree.frontier)) {
    const before = tree.work.all;
    const lead = visit(tree, formulation, goal);
    context.spend(tree.work.all - before);
    hasAsked = lead !== null && follow(state, context, batch, lead, goal);
  }
  report(state, context, formulation.leeway);
  if (!hasAsked) batch.askNothing(PHASE);
}

function wantsTurn(state: Bounding, context: Context): boolean {
  if (state.isOver) return false;
  return state.conflict !== null || deservesWork(state.pace, state.tree.work.all + state.descentWork, context);
}

export const branchAndBound: Part<Bounding> = {
  role: "proof",
  weight: 25,
  remembers: true,

  start(context, { last, count }) {
    if (count > 0) return last && wantsTurn(last, context) ? last : null;
    if (!context.best && context.evaluations < 100) return null;
    return isWorthTrying(context) ? begin(context) : null;
  },

  ask(state, context, batch) {
    if (continueDescent(state, context, batch)) return true;
    if (!wantsTurn(state, context)) return false;
    if (state.conflict) {
      explain(state, context, state.conflict);
      batch.askNothing(PHASE);
    } else grow(state, context, batch);
    return true;
  },

  tell(state, context, batch) {
    if (!state.descent) return;
    descent.tell(state.descent, context, batch);
    state.descentWork += context.work - state.descentMark;
  },
};
