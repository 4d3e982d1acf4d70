// The stages that solve a linear model. Each part of the tree has its relaxation solved, which ends a model without
// integers. It then goes to HiGHS's branch and cut if that is likely to finish within a step, and is split otherwise.
import type { MatrixForm } from "../../../model/structure/index.ts";
import { isTrustworthy, withSmallerM } from "./big-m.ts";
import { provesInfeasible, withoutObjective } from "./certificates.ts";
import { declareInfeasible } from "./no-minimum.ts";
import { passWork, STEP_WORK, solveInteger, solveLinear } from "./solves.ts";
import {
  bestValue,
  cutoffOf,
  formOf,
  hasIntegers,
  propose,
  proveBound,
  type Step,
  sufficientBound,
  widened,
} from "./state.ts";
import { depthOf, fractionOf, learn, lowestBound, restrict, split, takeNext, WHOLE } from "./tree.ts";

/** Cutting down big Ms takes about this many passes over a form. */
const SHRINKING_PASSES = 15;
/** After branch and cut has run out of work at some depth, it is next tried this much deeper. */
const DEEPER = { factor: 1.3, levels: 2 };
/** Where it needs less than this share of a step, it is next tried higher up. */
const EASY_SHARE = 0.15;
/** The share of the work that goes to searching around the best point, by whether the last such search paid. */
const EXPLORING_SHARE = { paid: 0.5, failed: 0.1 };
const FREEDOM_FACTOR = 1.5;

/** The current part's form, in which only points below the cutoff matter. */
function partForm(step: Step, cutoff: number): MatrixForm {
  const whole = formOf(step);
  const form = restrict(whole, step.state.part);
  if (!hasIntegers(form) || isTrustworthy(form)) return form;
  step.context.spend(SHRINKING_PASSES * passWork(form));
  return withSmallerM(form, cutoff);
}

/** Ends the current part, and takes up the next or draws the conclusion. */
function close(step: Step): void {
  const { state } = step;
  const { tree } = state;
  const cutoff = cutoffOf(step);
  tree.closed = Math.min(tree.closed, state.part.bound);
  for (const { bound } of tree.open) if (bound >= cutoff) tree.closed = Math.min(tree.closed, bound);
  tree.open = tree.open.filter(({ bound }) => bound < cutoff);
  proveBound(step, lowestBound(tree));
  const next = takeNext(tree, cutoff < Infinity);
  state.stage = next ? "relax" : "done";
  if (next) state.part = next;
  else if (tree.closed === Infinity && bestValue(step) === Infinity) declareInfeasible(step, null);
}

/** Rows that clash by less than the run's tolerance do not make a model infeasible. */
function doubtRows(step: Step, weights: Float64Array | null): void {
  const { state } = step;
  if (weights && (state.isWidened || provesInfeasible(widened(step), weights))) declareInfeasible(step, weights);
  else if (state.isWidened) state.stage = hasIntegers(step.scaled.form) ? "cut" : state.hasRay ? "done" : "ray";
  state.isWidened = true;
}

export function relax(step: Step): void {
  const { state, context } = step;
  const { part, tree } = state;
  const cutoff = cutoffOf(step);
  const isRoot = depthOf(part) === 0;
  // What is said of the whole model rests on its own numbers, and a quadratic needs only a point to start from.
  const form = isRoot ? formOf(step) : partForm(step, cutoff);
  const solved = solveLinear(context, form.squares ? withoutObjective(form) : form, state.warm);
  if (solved.status === "unfinished") return;
  state.x = solved.status === "optimal" ? solved.x : null;
  state.isSolved = state.isRetry = false;
  if (solved.status !== "optimal") {
    if (isRoot && solved.status === "unbounded") state.stage = "ray";
    else if (isRoot) doubtRows(step, solved.status === "infeasible" ? solved.weights : null);
    else if (solved.status === "infeasible") part.bound = cutoff;
    else state.troubles++;
    if (!isRoot) state.stage = "branch";
    return;
  }
  if (form.squares) {
    propose(state, solved.x, new Float64Array(solved.duals.length), "quadratic");
    return;
  }
  learn(tree, part, Math.min(solved.bound, isRoot ? Infinity : cutoff));
  proveBound(step, Math.min(part.bound, lowestBound(tree)));
  if (!hasIntegers(formOf(step))) propose(state, solved.x, solved.duals, "branch");
  else if (part.bound >= cutoff && !isRoot) state.stage = "branch";
  else if (solved.x.some((value, j) => form.integer[j] && fractionOf(value) > WHOLE)) state.stage = "cut";
  else {
    state.isSolved = true;
    propose(state, solved.x, null, "cut");
  }
}

function isClosed(step: Step): boolean {
  const { part, isSolved } = step.state;
  return part.bound >= (isSolved ? sufficientBound(step) : cutoffOf(step));
}

export function cut(step: Step): void {
  const { state, context } = step;
  const { part } = state;
  const depth = depthOf(part);
  state.stage = "explore";
  if (depth < state.cutDepth || isClosed(step)) return;
  const cutoff = cutoffOf(step);
  const form = partForm(step, cutoff);
  const isTrusted = isTrustworthy(form);
  // An untrusted solve proves nothing, but its point lets the Ms be cut down for the next.
  if (!isTrusted && (depth > 0 || state.isSolved)) return;
  const before = context.work;
  const heuristics = (depth === 0 && !state.isRetry) || cutoff === Infinity;
  const { isFinished, bound, x } = solveInteger(context, form, { cutoff, heuristics });
  if (isTrusted) part.bound = Math.max(part.bound, bound);
  state.isSolved = isFinished;
  // With a good point known from the start, HiGHS often needs a fraction of the work, so that earns a second try.
  const triesAgain = x !== null && !isFinished && !state.isRetry;
  state.isRetry = triesAgain;
  if (!isFinished && !triesAgain) state.cutDepth = DEEPER.factor * depth + DEEPER.levels;
  else if (context.work - before < EASY_SHARE * STEP_WORK) state.cutDepth = Math.min(state.cutDepth, depth) - 0.5;
  if (x) propose(state, x, null, triesAgain ? "cut" : "explore");
}

/** Fixes most integers where the relaxation agrees with the best point, or is whole, and lets HiGHS search the rest. */
export function explore(step: Step): void {
  const { state, context } = step;
  const { exploring, x: relaxed } = state;
  const { best, translation, random } = context;
  const spent = context.work - state.began;
  const incumbent = best?.infeasibility === 0 ? translation.toProblem(best.x) : null;
  const share = exploring.hasPaid ? EXPLORING_SHARE.paid : EXPLORING_SHARE.failed;
  state.stage = "branch";
  if (!relaxed || spent < STEP_WORK || exploring.work > share * spent || isClosed(step)) return;
  const form = formOf(step);
  const [lower, upper] = [form.lower.slice(), form.upper.slice()];
  for (let j = 0; j < translation.problem.dimension; j++) {
    if (!form.integer[j]) continue;
    const value = incumbent?.[j] ?? Math.round(relaxed[j]);
    // Up to 1, the freedom is the share of the others that is freed; beyond it, a few of those that agree are too.
    const chance = Math.abs(relaxed[j] - value) > WHOLE ? exploring.freedom : (exploring.freedom - 1) / 10;
    if (random.uniform() >= chance) lower[j] = upper[j] = value;
  }
  const { isFinished, x } = solveInteger(context, { ...form, lower, upper }, { cutoff: cutoffOf(step), share: 0.5 });
  exploring.work += context.work - state.began - spent;
  exploring.hasPaid = x !== null;
  if (!x) exploring.freedom *= isFinished ? FREEDOM_FACTOR : 1 / FREEDOM_FACTOR;
  else propose(state, x, null, "branch");
}

export function branch(step: Step): void {
  const { state } = step;
  const { part, tree } = state;
  proveBound(step, Math.min(part.bound, lowestBound(tree)));
  const cutoff = cutoffOf(step);
  const form = isClosed(step) ? null : partForm(step, cutoff);
  const half = form && split(tree, part, form, state.x ?? nearestToZero(form), cutoff < Infinity);
  if (!half) close(step);
  else Object.assign(state, { part: half, stage: "relax" });
}

function nearestToZero({ lower, upper }: MatrixForm): Float64Array {
  return lower.map((end, j) => Math.max(end, Math.min(upper[j], 0)));
}
