// The part that bounds a nonlinear model. It grows the tree, tells the run each rise of the bound, and follows the
// relaxations' solutions to points that searches would be slow to find. docs/proofs.md describes the method.
import type { ScalarView } from "../../../model/scalar/view.ts";
import type { Batch } from "../../batch.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { type Conflict, isSmallest, shrink, startConflict } from "./conflict.ts";
import { eliminate, planElimination } from "./elimination/eliminate.ts";
import { type Formulation, formulate } from "./formulation.ts";
import { closeAll, isExhausted, lowestBound, prune } from "./frontier.ts";
import { continueDescent, createFollowing, type Following, follow, PHASE, tellDescent } from "./leads.ts";
import { isCurved } from "./network.ts";
import { createPace, deservesWork, notePace, type Pace, RESERVED_SHARE } from "./pace.ts";
import { createScouting, type Scouting, scoutOf } from "./scouts.ts";
import { createTree, type Goal, type Lead, type Tree, visit } from "./tree.ts";

/** In a graph with more nodes and arguments than this, each region takes too long for the tree to get anywhere. */
const MOST_LINKS = 40_000;
/** An evaluation that costs more than this has too many, so the graph need not be built to tell. */
const MOST_COST = 10 * MOST_LINKS;
/**
 * A sum of squares that costs more than this for each variable is a fit to rows of data.
 * Its bound stays near 0, and trying doubles its time.
 */
const FIT_COST_PER_VARIABLE = 22;
/** One step visits regions for this share of the work so far, within these limits. */
const STEP_SHARE = 0.02;
const STEP_WORK = { least: 1e5, most: 1e7 };
/** A region is closed a little inside the gap tolerance, since a polish may still move the best value. */
const USED_TOLERANCE = 0.9;
/** Near 0 the tolerance is absolute. Among integers alone a far smaller value is hard to search for, so the tree goes on to this share. */
const INTEGER_GAP = 0.01;
/** What scouts and descents may add to the tree's work, as shares of it: while the gap is closing, and otherwise. */
const PRIMAL_SHARE = { closing: 0.25, stalled: 1.5 };
/** Most proofs end before they have had this work, and need no scouts. */
const WORK_BEFORE_SCOUTS = 2e7;
/** The tree may be far quicker than elimination, so it first has this share of the work that elimination would take. */
const SHARE_BEFORE_ELIMINATION = 0.2;
const WORK_BEFORE_PLANNING = 2e6;
/** The share of the remaining work that may go to naming the constraints that clash. */
const CONFLICT_SHARE = 0.25;

export interface Bounding {
  tree: Tree;
  pace: Pace;
  following: Following;
  scouting: Scouting;
  /** The tree's latest solution. */
  relaxed: Float64Array | null;
  /** The bound that closed a region when the tree last looked. */
  enough: number;
  /** The tree's work at which elimination is next considered. */
  eliminatesAt: number;
  conflict: Conflict | null;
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
  if (space.exactOnly || space.cost.value > MOST_COST || (problem.fit && space.loose.includes(1))) return false;
  const isPlainSquares = space.leastSquares !== null && space.constraints.length === 0;
  const view =
    isPlainSquares && space.cost.value > FIT_COST_PER_VARIABLE * space.dimension ? null : problem.model?.scalar();
  return !!view && view.size + view.args.length <= MOST_LINKS && view.ops.some((_, node) => isCurved(view, node));
}

function begin(context: Context): Bounding {
  const formulation = formulate(context.translation.problem, viewOf(context), null);
  const state: Bounding = {
    tree: createTree(formulation),
    pace: createPace(),
    following: createFollowing(),
    scouting: createScouting(),
    relaxed: null,
    enough: Infinity,
    eliminatesAt: formulation.hasContinuous ? Infinity : WORK_BEFORE_PLANNING,
    conflict: null,
    isOver: false,
  };
  FORMULATIONS.set(state, formulation);
  context.spend(formulation.work);
  return state;
}

function bestPoint({ best, translation }: Context): number[] | null {
  return best?.infeasibility === 0 ? translation.toProblem(best.x) : null;
}

function goalOf(state: Bounding, { leeway, step, hasContinuous }: Formulation, context: Context): Goal {
  const { best, sufficientBound, random } = context;
  if (best?.infeasibility !== 0) return { cutoff: Infinity, beyond: Infinity, enough: Infinity, point: null, random };
  const tolerance = USED_TOLERANCE * (best.value - sufficientBound - leeway);
  const enough =
    best.value - Math.max(0, Math.min(tolerance, hasContinuous ? Infinity : INTEGER_GAP * Math.abs(best.value)));
  const isNew = enough < state.enough;
  state.enough = enough;
  if (isNew) {
    context.spend(100 * state.tree.frontier.heap.length);
    prune(state.tree.frontier, enough);
  }
  const isStepped = step > 0 && Number.isSafeInteger(Math.round(best.value));
  const beyond = isStepped ? Math.round(best.value) : best.value;
  return { cutoff: isStepped ? beyond - 1 : beyond, beyond, enough, point: isNew ? bestPoint(context) : null, random };
}

function explain(state: Bounding, context: Context, conflict: Conflict): void {
  if (!isSmallest(conflict) && context.work < conflict.lastWork) {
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
    const lastWork = context.work + CONFLICT_SHARE * (context.allowance - context.work);
    state.conflict = startConflict(context.space.constraints.length, work.all, lastWork);
    return;
  }
  if (bound < Infinity) context.prove({ kind: "bound", bound });
  state.isOver = isExhausted(frontier) || (frontier.floor === -Infinity && context.best?.infeasibility === 0);
  notePace(state.pace, { work: work.all, bound, closedShare: frontier.closedShare }, state.enough - leeway, context);
}

/** Ends the tree by elimination if that can be done and is due, and returns the best point there is. */
function tryElimination(state: Bounding, { box, whole, relaxation }: Formulation, context: Context): Lead | null {
  const { frontier, work } = state.tree;
  if (whole) box.load(whole);
  const plan = whole && planElimination(box);
  const dueAt = plan && plan.work < context.allowance - context.work ? SHARE_BEFORE_ELIMINATION * plan.work : Infinity;
  const answer = plan && work.all >= dueAt ? eliminate(box, plan) : null;
  state.eliminatesAt = work.all >= dueAt ? Infinity : dueAt;
  context.spend(relaxation.takeWork());
  if (!answer) return null;
  closeAll(frontier, answer.bound);
  return { x: answer.x, isWhole: true, isExact: true };
}

/** Visits one region of the tree or of a scout. Returns whether that has led to a request. */
function step(state: Bounding, context: Context, batch: Batch, goal: Goal): boolean {
  const { tree, scouting, following, relaxed } = state;
  const formulation = formulationOf(state, context);
  if (tree.work.all >= state.eliminatesAt) {
    const lead = tryElimination(state, formulation, context);
    return !!lead && follow(following, context, batch, { formulation, lead, enough: goal.beyond, work: 0 });
  }
  const isSettled = context.need === "proof" || (state.pace.isClosing && goal.enough < Infinity);
  const share = isSettled ? PRIMAL_SHARE.closing : PRIMAL_SHARE.stalled;
  const isScoutDue = formulation.integers.length > 1 && scouting.work < share * (tree.work.all - WORK_BEFORE_SCOUTS);
  const setting = relaxed && isScoutDue && { formulation, random: context.random, relaxed };
  const visited = setting ? scoutOf(scouting, tree, setting, () => bestPoint(context)) : tree;
  const before = visited.work.all;
  const lead = visit(visited, formulation, goal);
  context.spend(visited.work.all - before);
  if (visited === tree) state.relaxed = lead?.x ?? relaxed;
  else scouting.work += visited.work.all - before;
  if (!lead) return false;
  const work = (lead.isExact || visited !== tree ? PRIMAL_SHARE.stalled : share) * tree.work.all;
  return follow(following, context, batch, { formulation, lead, enough: goal.enough, work });
}

function grow(state: Bounding, context: Context, batch: Batch): void {
  const { frontier, work } = state.tree;
  const formulation = formulationOf(state, context);
  const goal = goalOf(state, formulation, context);
  const lastWork = context.work + Math.max(STEP_WORK.least, Math.min(STEP_WORK.most, STEP_SHARE * work.all));
  let hasAsked = false;
  while (!hasAsked && context.work < lastWork && !isExhausted(frontier)) hasAsked = step(state, context, batch, goal);
  report(state, context, formulation.leeway);
  if (!hasAsked) batch.askNothing(PHASE);
}

function wantsTurn({ isOver, conflict, pace, tree, following, scouting }: Bounding, context: Context): boolean {
  return !isOver && (conflict !== null || deservesWork(pace, tree.work.all + following.work + scouting.work, context));
}

export const branchAndBound: Part<Bounding> = {
  role: "proof",
  /** About twice that of all the searches together. */
  weight: 40,
  remembers: true,

  // A run ends with its evaluations, which a constrained model's descents may spend long before its work.
  reserve: ({ space, budget }) =>
    space.exactDerivatives && space.constraints.length > 0 ? RESERVED_SHARE * budget : 0,

  start(context, { last, count }) {
    if (count > 0) return last && wantsTurn(last, context) ? last : null;
    return (context.best || context.evaluations >= 100) && isWorthTrying(context) ? begin(context) : null;
  },

  ask(state, context, batch) {
    if (continueDescent(state.following, context, batch)) return true;
    if (!wantsTurn(state, context)) return false;
    if (state.conflict) {
      explain(state, context, state.conflict);
      batch.askNothing(PHASE);
    } else grow(state, context, batch);
    return true;
  },

  tell: ({ following }, context, batch) => tellDescent(following, context, batch),
};
