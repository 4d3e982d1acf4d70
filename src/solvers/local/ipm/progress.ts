// When a local search ends, and what it tries first.

import { largestViolation } from "../../../evaluate/violation.ts";
import { dot } from "../../../math/cholesky.ts";
import type { Context } from "../../solver.ts";
import { penalty } from "./model.ts";
import type { LocalSearch } from "./search-state.ts";

const MAX_STALLS = 3;
const MAX_HOPELESS = 3;
const MAX_MISLED = 2;
const MAX_REMEASURES = 2;
const MAX_CRAWLS = 2;
const PATIENCE = 300;

/** Decides, after a step has been taken, whether the search goes on as it is. */
export function judgeProgress(search: LocalSearch, context: Context): void {
  const { maxIterations = Number.POSITIVE_INFINITY } = search.settings;
  search.stalls = search.line.trialGain > search.noise ? 0 : search.stalls + 1;
  search.hopeless = isHopeless(search) ? search.hopeless + 1 : 0;
  if (search.probes) search.misled = isMisled(search) ? search.misled + 1 : 0;
  const givenUp = search.hopeless >= MAX_HOPELESS || search.misled >= MAX_MISLED;
  if (givenUp || search.iterations >= maxIterations) search.stage = "done";
  else if (search.restoring ? search.current.infeasibility === 0 : isCrawling(search)) restart(search, context);
  else if (search.stalls >= MAX_STALLS) remedyStall(search, context);
}

export function remedyStall(search: LocalSearch, context: Context): void {
  const { model, current, restoring } = search;
  // With no slope at all the point is on a plateau, unless steps led there.
  search.hasSettled ||= search.iterations > 0 || search.settings.precision !== "rough" || model.gradient.some(Boolean);
  if (!restoring && current.infeasibility === 0 && model.m > 0) search.multipliers = model.multipliers.slice();
  if (!restore(search) && !remeasure(search)) restart(search, context);
}

/** Differences of a noisy simulation point nowhere, so its steps are cut to almost nothing. */
function isMisled({ line }: LocalSearch): boolean {
  return line.trialLength < 0.01;
}

function isHopeless({ line, decrease, model, current, settings }: LocalSearch): boolean {
  const { patience = PATIENCE, toBeat = Number.POSITIVE_INFINITY } = settings;
  const reach = patience * Math.max(line.trialGain, decrease * Math.min(1, 10 * line.trialLength));
  return current.value - reach - penalty(model, current.constraints) > toBeat;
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

function restore(search: LocalSearch): boolean {
  if (search.restoring || search.model.m === 0 || search.current.infeasibility === 0) return false;
  search.restoring = true;
  search.stage = "derive";
  search.stalls = 0;
  return true;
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

/** Begins again with a new guess at H, from the best point if the last attempt strayed; or ends the search. */
export function restart(search: LocalSearch, { space }: Context): void {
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
