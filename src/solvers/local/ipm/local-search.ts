// The interior-point method from one start: derivatives, a barrier step on the local model, a line search, and again.
import type { Batch } from "../../batch.ts";
import { beats, type Candidate } from "../../candidate.ts";
import type { Context, Solver } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { copyIterate } from "../iterate.ts";
import { barrierStep } from "./barrier-step.ts";
import { adaptDamping, shareOfPrediction } from "./damped-step.ts";
import { beginLine, continueLine, keepTrial, placeTrial } from "./line-search.ts";
import { addBarrier, gainOf } from "./merit.ts";
import { lagrangianGradient, loadRoom, penalty } from "./model.ts";
import { hasGivenUp } from "./penalties.ts";
import { planProbes, probeSize } from "./probes.ts";
import { judgeProgress, remedyStall, restart } from "./progress.ts";
import { startRefit } from "./refit.ts";
import type { LocalSearch } from "./search-state.ts";
import { dampModel, updateModel } from "./update-model.ts";

/** Iterations in a row that give up a constraint, after which it is taken to be out of reach from here. */
const MAX_BLOCKED = 10;
/** That count begins again whenever a step leaves less than this share of the infeasibility. */
const UNBLOCKING_SHARE = 0.5;
/** A fit's step that gains this share of its prediction is good enough without refitting its linear variables. */
const GOOD_SHARE = 0.75;
/** By this many failures in a row the damping has grown past any use. */
const MAX_DAMPED_TRIES = 12;
/** A relaxation ends once its step moves each integer by less than this, by Gauss-Newton steps or with H learnt. */
const ROUNDING_REACH = { gaussNewton: 0.5, learnt: 0.01 };
/** A step of one scale in a continuous variable counts there as this much of an integer's. */
const CONTINUOUS_REACH = 1e3;
/** The paper's inner problems need only be solved to this share of the barrier's own weight. */
const INNER_SHARE = 1e-4;
/** Work units for hearing an answer, and for each variable and constraint. */
const WORK = { answer: 100, unknown: 12 };

export const localSearch: Solver<LocalSearch> = {
  ask(search: LocalSearch, context: Context, batch: Batch): boolean {
    const { settings, current } = search;
    if (search.stage === "refit" && search.refit) {
      if (localSearch.ask(search.refit, context, batch)) return true;
      finishRefit(search, context, search.refit.best);
      return localSearch.ask(search, context, batch);
    }
    if (search.stage === "done" || (search.stage !== "start" && isOutOfTime(search, context))) return false;
    if (search.stage !== "derive") batch.askPoint("ipm", search.asked, search.relaxed);
    else if (search.model.n === 0 || !Number.isFinite(current.value)) return false;
    else if (search.probes && !search.fresh) {
      loadRoom(search.model, context.space, current.x, 1);
      const probes = planProbes(context, search.model, search.probes, probeSize(search));
      batch.askSlopes("ipm", current.x, current.value, probes, search.central);
    } else batch.askDerivatives("ipm", current.x, current.value, settings.scale, search.damping > 0);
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
      context.spend(WORK.answer + WORK.unknown * (search.model.n + search.model.m));
      noteBest(search, batch.points, batch.values[0], batch.infeasibilities[0], batch.constraints);
      if (search.stage === "start") begin(search, context, batch);
      else if (search.damping > 0) hearDampedStep(search, context, batch);
      else if (!(continueLine(search, context, batch) && placeTrial(search, context.space))) endLine(search, context);
    }
  },
};

function isOutOfTime({ settings: { until } }: LocalSearch, { spent }: Context): boolean {
  return until !== undefined && spent >= until;
}

/** Feasible points are compared with their penalties added, so that none wins by breaking a constraint within its tolerance. */
function noteBest(
  { best, model }: LocalSearch,
  x: Float64Array,
  value: number,
  infeasibility: number,
  constraints: Float64Array,
): void {
  const charge =
    infeasibility + best.infeasibility === 0 ? penalty(model, constraints) - penalty(model, best.constraints) : 0;
  if (!beats(value + charge, infeasibility, best.value, best.infeasibility)) return;
  for (let i = 0; i < best.x.length; i++) best.x[i] = x[i];
  for (let j = 0; j < best.constraints.length; j++) best.constraints[j] = constraints[j];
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

function finishRefit(search: LocalSearch, context: Context, refitted: Candidate): void {
  const { trial, current } = search;
  trial.x.set(refitted.x);
  trial.value = refitted.value;
  noteBest(search, trial.x, trial.value, trial.infeasibility, trial.constraints);
  if (!search.fresh) judgeDampedStep(search, context, current.value - trial.value);
  else {
    copyIterate(trial, current);
    search.stage = "derive";
  }
}

function hearDampedStep(search: LocalSearch, context: Context, batch: Batch): void {
  const gain = gainOf(search, context.space, batch.points, batch.values[0], batch.constraints);
  keepTrial(search, batch, gain);
  if (shareOfPrediction(search, gain) > GOOD_SHARE || !startRefit(search, context))
    judgeDampedStep(search, context, gain);
}

function judgeDampedStep(search: LocalSearch, context: Context, gain: number): void {
  search.line.trialGain = gain;
  if (adaptDamping(search, gain)) endLine(search, context);
  else if (search.line.tries > MAX_DAMPED_TRIES || search.settings.maxIterations === 1) stall(search, context);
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
function isNearEnoughToRound({ model, step, damping, iterations }: LocalSearch, { integer }: Space): boolean {
  const reach = damping > 0 ? ROUNDING_REACH.gaussNewton : iterations > model.n ? ROUNDING_REACH.learnt : 0;
  return model.moving.every((v, i) => Math.abs(step[i]) * (integer[v] ? model.scale[v] : CONTINUOUS_REACH) < reach);
}

function settledDecrease({ noise, barrierWeight }: LocalSearch): number {
  return Math.max(noise, INNER_SHARE * barrierWeight);
}

function endLine(search: LocalSearch, context: Context): void {
  const { line, model, current, trial } = search;
  if (line.trialLength === 0) {
    stall(search, context);
    return;
  }
  if (search.barrierWeight > 0) addBarrier(search, context.space, -search.barrierWeight);
  lagrangianGradient(model, search.lastGradient);
  for (let i = 0; i < model.n; i++) {
    const v = model.moving[i];
    search.taken[i] = (trial.x[v] - current.x[v]) / model.scale[v];
  }
  if (search.blocked && trial.infeasibility < UNBLOCKING_SHARE * current.infeasibility) search.blocked = 1;
  copyIterate(trial, current);
  search.stage = "derive";
  search.iterations++;

  judgeProgress(search, context);
}

/** No step gains from here: raise the paper's t, or a penalty that was too low, or try a remedy. */
function stall(search: LocalSearch, context: Context): void {
  const { settings, model, barrierWeight } = search;
  if (settings.barrier) {
    search.barrierWeight /= settings.barrier.mu;
    if (model.n * search.barrierWeight <= settings.barrier.epsilon || isOutOfTime(search, context))
      search.stage = "done";
    else {
      addBarrier(search, context.space, search.barrierWeight - barrierWeight);
      beginLine(search);
      chooseStep(search, context);
    }
  } else if (hasGivenUp(model)) {
    search.iterations++;
    search.stage = "derive";
  } else remedyStall(search, context);
}
