// The interior-point method from one start: derivatives, a barrier step on the local model, a line search, and again.
import { dot } from "../../math/cholesky.ts";
import { largestViolation } from "../../problems/violation.ts";
import type { Batch } from "../batch.ts";
import { beats, type Candidate } from "../candidate.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { barrierStep } from "./barrier-step.ts";
import { adaptDamping, shareOfPrediction } from "./damped-step.ts";
import { beginLine, continueLine, keepTrial, placeTrial } from "./line-search.ts";
import { addBarrier, gainOf } from "./merit.ts";
import { lagrangianGradient, loadRoom, penalty } from "./model.ts";
import { hasGivenUp } from "./penalties.ts";
import { planProbes } from "./probes.ts";
import { copyIterate, type LocalSearch, restartLocalSearch, startLocalSearch } from "./search-state.ts";
import { dampModel, updateModel } from "./update-model.ts";

const MAX_STALLS = 3;
const MAX_BLOCKED = 10;
const MAX_REMEASURES = 2;
const MAX_CRAWLS = 2;
const PATIENCE = 300;

export const localSearch: Solver<LocalSearch> = {
  ask(search: LocalSearch, context: Context, batch: Batch): boolean {
    const { settings, current } = search;
    const phase = settings.phase ?? "ipm";
    if (search.stage === "refit" && search.refit) {
      if (localSearch.ask(search.refit, context, batch)) return true;
      finishRefit(search, context, search.refit.best);
      return localSearch.ask(search, context, batch);
    }
    if (search.stage === "done" || (search.stage !== "start" && context.spent >= settings.until)) return false;
    if (search.stage !== "derive") batch.askPoint(phase, search.asked, search.relaxed);
    else if (search.model.n === 0 || !Number.isFinite(current.value)) return false;
    else if (search.probes && !search.fresh) {
      loadRoom(search.model, context.space, current.x, 1);
      const probes = planProbes(context, search.model, search.probes, probeSize(search, context));
      batch.askSlopes(phase, current.x, current.value, probes, search.central);
    } else batch.askDerivatives(phase, current.x, current.value, search.damping > 0);
    return true;
  },

  tell(search: LocalSearch, context: Context, batch: Batch): void {
    if (search.stage === "refit" && search.refit) localSearch.tell(search.refit, context, batch);
    else if (search.stage === "derive") {
      updateModel(search, context, batch);
      search.fresh = false;
      beginLine(search);
      chooseStep(search, context);
    } else {
      context.spend(100 + 12 * (search.model.n + search.model.m));
      noteBest(search, batch.points, batch.values[0], batch.infeasibilities[0]);
      if (search.stage === "start") begin(search, context, batch);
      else if (search.damping > 0) hearDampedStep(search, context, batch);
      else if (!(continueLine(search, context, batch) && placeTrial(search, context.space))) endLine(search, context);
    }
  },
};

/** Where rounding and truncation errors balance, or larger while the steps are large. */
function probeSize({ noise, decrease, central }: LocalSearch, { space }: Context): number {
  const share = (space.external ? 1e-3 : 1e-6) * (central ? 30 : 1);
  return Math.max((central ? 60 : 2) * Math.sqrt(noise), share * Math.sqrt(Math.max(0, decrease)));
}

function noteBest({ best }: LocalSearch, x: Float64Array, value: number, infeasibility: number): void {
  if (!beats(value, infeasibility, best.value, best.infeasibility)) return;
  for (let i = 0; i < best.x.length; i++) best.x[i] = x[i];
  best.value = value;
  best.infeasibility = infeasibility;
}

function begin(search: LocalSearch, context: Context, batch: Batch): void {
  keepTrial(search, batch, 0);
  copyIterate(search.trial, search.current);
  if (search.restarts === 0) search.best.x.set(search.current.x);
  search.stage = "derive";
  search.line.trialLength = 0;
  startRefit(search, context);
}

/** Variable projection: a fit's linear variables are solved for exactly, which leaves a far easier problem in the rest. */
function startRefit(search: LocalSearch, context: Context): boolean {
  const { model, settings, trial } = search;
  const linear = context.space.leastSquares?.linearVariables;
  if (!linear || search.damping === 0 || model.m > 0 || search.relaxed || !Number.isFinite(trial.value)) return false;
  if (search.refit) restartLocalSearch(context, search.refit, trial);
  else {
    const moving = linear.map((isLinear, v) => Number(isLinear && model.moving.includes(v)));
    if (model.moving.every((v) => moving[v]) || !moving.includes(1)) return false;
    search.refit = startLocalSearch(context, trial, { ...settings, moving, maxIterations: 1 });
  }
  search.refit.settings.until = settings.until;
  search.refit.damping = 1e-14;
  search.stage = "refit";
  return true;
}

function finishRefit(search: LocalSearch, context: Context, refitted: Candidate): void {
  const { trial, current } = search;
  trial.x.set(refitted.x);
  trial.value = refitted.value;
  noteBest(search, trial.x, trial.value, trial.infeasibility);
  if (!search.fresh) judgeDampedStep(search, context, current.value - trial.value);
  else {
    copyIterate(trial, current);
    search.stage = "derive";
  }
}

function hearDampedStep(search: LocalSearch, context: Context, batch: Batch): void {
  const gain = gainOf(search, context.space, batch.points, batch.values[0], batch.constraints);
  keepTrial(search, batch, gain);
  if (shareOfPrediction(search, gain) > 0.75 || !startRefit(search, context)) judgeDampedStep(search, context, gain);
}

function judgeDampedStep(search: LocalSearch, context: Context, gain: number): void {
  search.line.trialGain = gain;
  if (adaptDamping(search, gain)) endLine(search, context);
  else if (search.line.tries > 12 || search.settings.maxIterations === 1) stall(search, context);
  else chooseStep(search, context);
}

function chooseStep(search: LocalSearch, context: Context): void {
  const { model, current, noise } = search;
  if (search.damping > 0) dampModel(search);
  const expected = search.decrease || Math.abs(current.value);
  search.decrease = barrierStep(context, model, current.constraints, expected, noise, search.step);
  search.stage = "try";
  if (search.blocked > MAX_BLOCKED) restart(search, context);
  else if (!(search.decrease > settledDecrease(search) && placeTrial(search, context.space))) stall(search, context);
  else if (search.relaxed && isNearEnoughToRound(search, context.space)) {
    current.x.set(search.asked);
    search.stage = "done";
  }
}

/** A step that moves no integer far will soon be followed by far smaller ones, once H has been learnt. */
function isNearEnoughToRound({ model, step, damping, iterations }: LocalSearch, { integer, width }: Space): boolean {
  const reach = damping > 0 ? 0.5 : iterations > model.n ? 0.01 : 0;
  return model.moving.every((v, i) => Math.abs(step[i]) * (integer[v] ? width[v] : 1e3) < reach);
}

/** The paper's inner problems need only be solved to within the barrier's own weight. */
function settledDecrease({ noise, barrierWeight }: LocalSearch): number {
  return Math.max(noise, 1e-4 * barrierWeight);
}

function endLine(search: LocalSearch, context: Context): void {
  const { line, model, current, trial, settings } = search;
  if (line.trialLength === 0) {
    stall(search, context);
    return;
  }
  if (search.barrierWeight > 0) addBarrier(search, context.space, -search.barrierWeight);
  lagrangianGradient(model, search.lastGradient);
  for (let i = 0; i < model.n; i++) {
    const v = model.moving[i];
    search.taken[i] = (trial.x[v] - current.x[v]) / context.space.width[v];
  }
  if (search.blocked && trial.infeasibility < 0.5 * current.infeasibility) search.blocked = 1;
  copyIterate(trial, current);
  search.stage = "derive";
  search.iterations++;
  search.stalls = line.trialGain > search.noise ? 0 : search.stalls + 1;
  const reach =
    (settings.patience ?? PATIENCE) * Math.max(line.trialGain, search.decrease * Math.min(1, 10 * line.trialLength));
  const hopeless =
    current.value - reach - penalty(model, current.constraints) > (settings.toBeat ?? Number.POSITIVE_INFINITY);
  search.hopeless = hopeless ? search.hopeless + 1 : 0;
  if (search.hopeless >= 3 || search.iterations >= (settings.maxIterations ?? Number.POSITIVE_INFINITY))
    search.stage = "done";
  else if (search.restoring ? current.infeasibility === 0 : isCrawling(search)) restart(search, context);
  else if (search.stalls >= MAX_STALLS && !restore(search) && !remeasure(search)) restart(search, context);
}

function restore(search: LocalSearch): boolean {
  if (search.restoring || search.model.m === 0 || search.current.infeasibility === 0) return false;
  search.restoring = true;
  search.stage = "derive";
  search.stalls = 0;
  return true;
}

/** Tiny steps that each gain about as little as the last, as along a discontinuity, will not converge in any useful time. */
function isCrawling(search: LocalSearch): boolean {
  const { stretch, taken, model, current } = search;
  const length = 20 + model.n;
  stretch.gain += search.line.trialGain;
  stretch.distance += Math.sqrt(dot(taken, taken, model.n));
  if (search.iterations % length !== 0) return false;
  const { gain, distance, lastGain } = stretch;
  search.stretch = { gain: 0, distance: 0, lastGain: gain };
  const steady = gain > lastGain / 2 && gain < lastGain * 2;
  const crawling = steady && gain < 1e-3 * Math.abs(current.value) && distance < 1e-4 * length && search.damping === 0;
  if (crawling) search.crawls++;
  return crawling;
}

/** Takes a black box's gradient again by central differences, which also correct H. */
function remeasure(search: LocalSearch): boolean {
  if (!search.probes || search.settings.precision === "rough" || search.remeasures++ >= MAX_REMEASURES) return false;
  search.central = true;
  search.stage = "derive";
  search.stalls = 0;
  search.taken.fill(0);
  return true;
}

/** No step gains from here. Tries each remedy in turn, and ends the search when none is left. */
function stall(search: LocalSearch, context: Context): void {
  const { settings, model, barrierWeight } = search;
  if (settings.barrier) {
    search.barrierWeight /= settings.barrier.mu;
    if (model.n * search.barrierWeight <= settings.barrier.epsilon) search.stage = "done";
    else {
      addBarrier(search, context.space, search.barrierWeight - barrierWeight);
      beginLine(search);
      chooseStep(search, context);
    }
  } else if (hasGivenUp(model)) {
    search.iterations++;
    search.stage = "derive";
  } else if (!restore(search) && !remeasure(search)) restart(search, context);
}

function restart(search: LocalSearch, { space }: Context): void {
  const { settings, current, best, noise } = search;
  const value = settings.leastViolation ? largestViolation(space.constraints, current.constraints) : best.value;

  const gained = (search.restarts === 0 || search.restartValue - value > 100 * noise) && search.crawls <= MAX_CRAWLS;
  const allowed = settings.precision !== "rough" && !settings.barrier && settings.maxIterations !== 1;
  search.stage = allowed && gained ? "derive" : "done";
  if (search.stage === "derive" && search.model.m > 0 && current.infeasibility > best.infeasibility) {
    search.asked.set(best.x);
    search.stage = "start";
    for (const array of [search.model.penalties, search.model.multipliers, search.model.boundMultipliers])
      array.fill(0);
  }
  search.restartValue = value;
  search.blocked = 0;
  search.remeasures = 0;
  search.restarts++;
  search.stalls = 0;
  search.fresh = true;
  search.central = search.restoring = false;
  search.damping = 0;
}
