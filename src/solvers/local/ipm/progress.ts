// When a local search ends, and what it tries first.

import { largestViolation } from "../../../evaluate/violation.ts";
import { dot } from "../../../math/cholesky.ts";
import type { Context } from "../../solver.ts";
import { penalty } from "./model.ts";
import type { LocalSearch } from "./search-state.ts";

/** One poor step proves little, so a search acts only on this many in a row: without gain, without hope, or cut short. */
const MAX_STALLS = 3;
const MAX_HOPELESS = 3;
const MAX_MISLED = 2;
/** Differences of a noisy simulation point nowhere, so its steps are cut below this share of their length. */
const MISLED_LENGTH = 0.01;
/** Each remedy is dear, and is tried this often at most. */
const MAX_REMEASURES = 2;
const MAX_CRAWLS = 2;
/** Unless the settings say otherwise, a search is hopeless if this many steps like its last would not reach `toBeat`. */
const PATIENCE = 300;
/** After a step that was cut short, a later one is hoped to be this many times as long. */
const HOPED_GROWTH = 10;
/**
 * A stretch has this many steps and one more for each variable. It is a crawl if it gains within this factor of the last
 * stretch and below this share of the value, in steps below this many scales.
 */
const CRAWL = { steps: 20, factor: 2, share: 1e-3, step: 1e-4 };
/** A restart that gains fewer rounding errors than this is the last. */
const RESTART_NOISES = 100;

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
  // A start with no slope at all is on a plateau, not at a minimum.
  search.hasSettled ||= search.iterations > 0 || search.settings.precision !== "rough" || model.gradient.some(Boolean);
  if (!restoring && current.infeasibility === 0 && model.m > 0) search.multipliers = model.multipliers.slice();
  if (!restore(search) && !remeasure(search)) restart(search, context);
}

function isMisled({ line }: LocalSearch): boolean {
  return line.trialLength < MISLED_LENGTH;
}

function isHopeless({ line, decrease, model, current, settings }: LocalSearch): boolean {
  const { patience = PATIENCE, toBeat = Number.POSITIVE_INFINITY } = settings;
  const reach = patience * Math.max(line.trialGain, decrease * Math.min(1, HOPED_GROWTH * line.trialLength));
  return current.value - reach - penalty(model, current.constraints) > toBeat;
}

/** Tiny steps that each gain about as little as the last, as along a discontinuity, will not converge in any useful time. */
function isCrawling(search: LocalSearch): boolean {
  const { stretch, taken, model, current } = search;
  const length = CRAWL.steps + model.n;
  stretch.gain += search.line.trialGain;
  stretch.distance += Math.sqrt(dot(taken, taken, model.n));
  if (search.iterations % length !== 0) return false;
  const { gain, distance, lastGain } = stretch;
  search.stretch = { gain: 0, distance: 0, lastGain: gain };
  const steady = gain > lastGain / CRAWL.factor && gain < lastGain * CRAWL.factor;
  const crawling =
    steady && gain < CRAWL.share * Math.abs(current.value) && distance < CRAWL.step * length && search.damping === 0;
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
  const gained =
    (search.restarts === 0 || search.restartValue - value > RESTART_NOISES * noise) && search.crawls <= MAX_CRAWLS;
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
