import { largestViolation, violationOf } from "../evaluate/violation.ts";
import type { Batch } from "../solvers/batch.ts";
import { beats, type Candidate, copyCandidate, NO_SCORE, type Score } from "../solvers/candidate.ts";
import { areInOneBasin, isClearlyBetter, type Outcome } from "../solvers/minimum.ts";
import type { Claim } from "../solvers/solver.ts";
import type { Space } from "../solvers/space.ts";
import { type Member, offerToArchive } from "./archive.ts";
import { createMinima, type Minima } from "./minima.ts";
import { addClaim, createProof, type Proof, testProof } from "./proof.ts";
import { createTrace, extendTrace, type Trace } from "./trace.ts";
import { createMemory, type Memory } from "./trials/memory.ts";
import { createNoise, type Noise } from "./trials/noise.ts";

export type StopReason = "target" | "budget" | "exhausted";

export interface PhaseTally extends Score {
  name: string;
  evaluations: number;
}

export interface Best extends Member {
  constraints: Float64Array;
  phase: string;
}

/** The multipliers λ at the best point that was last made sure of. */
export interface Prices {
  x: Float64Array;
  multipliers: Float64Array;
}

/** All that a run has found, in the solvers' space. It is part of the stored format, and outlives engine versions. */
export interface Ledger {
  evaluations: number;
  maxEvaluations: number;
  stopsWhenConverged: boolean;
  stopReason: StopReason | null;
  /** The typical size of each constraint; null before the first batch. */
  scales: Float64Array | null;
  /** The range of the minimised values that have been seen. */
  lowest: number;
  highest: number;
  best: Best | null;
  prices: Prices | null;
  archive: Member[];
  minima: Minima;
  proof: Proof;
  memory: Memory;
  noise: Noise;
  trace: Trace;
  phases: PhaseTally[];
  warnings: string[];
}

/** A point pays this many times what its violations gain, so that none wins by using up the tolerance. */
const PRICE_MARKUP = 2;

export function createLedger(maxEvaluations: number, stopsWhenConverged: boolean): Ledger {
  return {
    evaluations: 0,
    maxEvaluations,
    stopsWhenConverged,
    stopReason: null,
    scales: null,
    lowest: Number.POSITIVE_INFINITY,
    highest: Number.NEGATIVE_INFINITY,
    best: null,
    prices: null,
    archive: [],
    minima: createMinima(),
    proof: createProof(),
    memory: createMemory(),
    noise: createNoise(),
    trace: createTrace(),
    phases: [],
    warnings: [],
  };
}

export function warn(ledger: Ledger, warning: string): void {
  if (!ledger.warnings.includes(warning)) ledger.warnings.push(warning);
}

export function tallyOf(ledger: Ledger, name: string): PhaseTally {
  for (const tally of ledger.phases) if (tally.name === name) return tally;
  const tally = { name, evaluations: 0, ...NO_SCORE };
  ledger.phases.push(tally);
  return tally;
}

/** What the feasible point whose c(x) begins at `row` pays for its violations. */
function chargeFor(space: Space, multipliers: Float64Array | null | undefined, c: Float64Array, row = 0): number {
  let gain = 0;
  for (let j = 0; multipliers && j < multipliers.length; j++) {
    gain += Math.abs(multipliers[j]) * violationOf(space.constraints[j], c[row + j]);
  }
  return PRICE_MARKUP * gain;
}

/** Enters a scored batch. It ends at the first point that reaches the goal, unless the caller has evaluated the rest. */
export function enterBatch(ledger: Ledger, space: Space, batch: Batch, hasReachedGoal: (() => boolean) | null): void {
  const tally = tallyOf(ledger, batch.phase);
  for (let k = 0; k < batch.count; k++) {
    ledger.evaluations++;
    tally.evaluations++;
    const value = batch.values[k];
    if (batch.relaxed || value === Number.POSITIVE_INFINITY) continue;
    if (beats(value, batch.infeasibilities[k], tally.value, tally.infeasibility)) {
      tally.value = value;
      tally.infeasibility = batch.infeasibilities[k];
    }
    // What counts as reaching the goal depends on the range of the values.
    const widensRange = value < ledger.lowest || value > ledger.highest;
    ledger.lowest = Math.min(ledger.lowest, value);
    ledger.highest = Math.max(ledger.highest, value);
    if ((enterPoint(ledger, space, batch, k) || widensRange) && hasReachedGoal?.()) {
      ledger.stopReason = "target";
      if (!space.external) return;
    }
  }
}

/** Returns whether point k is the new best. */
function enterPoint(ledger: Ledger, space: Space, batch: Batch, k: number): boolean {
  const { best, prices } = ledger;
  const row = k * space.constraints.length;
  const value = batch.values[k];
  const infeasibility = batch.infeasibilities[k];
  const violation = largestViolation(space.constraints, batch.constraints, row);
  // A large model keeps its best point alone, which keeps its checkpoints and its result small.
  if (!space.exactOnly) offerToArchive(ledger.archive, space, batch, k, violation);
  if (ledger.noise.isEstimated) return false;
  const charge =
    violation > 0 && infeasibility === 0 ? chargeFor(space, prices?.multipliers, batch.constraints, row) : 0;
  if (best && !beatsBest(space, best, prices?.multipliers, value + charge, infeasibility && violation)) {
    if (batch.origin === "drawn") batch.values[k] += charge;
    return false;
  }
  const constraints = batch.constraints.slice(row, row + space.constraints.length);
  setBest(ledger, batch.candidate(k), constraints, violation, batch.phase);
  if (batch.origin === "drawn") batch.values[k] += charge;
  return true;
}

/** Among infeasible points the caller wants the smallest violation as reported, not as solvers weigh it. */
function beatsBest(
  space: Space,
  best: Best,
  multipliers: Float64Array | null | undefined,
  chargedValue: number,
  violation: number,
): boolean {
  if (best.infeasibility > 0) return beats(chargedValue, violation, best.value, best.violation);
  return (
    violation === 0 && chargedValue < best.value + (best.violation && chargeFor(space, multipliers, best.constraints))
  );
}

function setBest(ledger: Ledger, point: Candidate, constraints: Float64Array, violation: number, phase: string): void {
  const { x, value, infeasibility } = point;
  ledger.best = { x, value, infeasibility, violation, constraints, phase };
  if (infeasibility === 0) testProof(ledger.proof, value);
  traceBest(ledger, ledger.best);
}

function traceBest({ trace, evaluations, proof }: Ledger, { value, violation, infeasibility, phase }: Best): void {
  extendTrace(trace, { evaluations, value, violation, feasible: infeasibility === 0, bound: proof.bound, phase });
}

/** Takes the multipliers of a point that has been made sure of, and the point too if only violations had beaten it. */
export function enterExactPoint(ledger: Ledger, space: Space, outcome: Outcome): void {
  const { best } = ledger;
  const { constraints, multipliers } = outcome.exact ?? {};
  if (!best || !constraints || !multipliers || outcome.infeasibility > 0) return;
  const charged = outcome.value + chargeFor(space, multipliers, constraints);
  const isBest = outcome.x.every((x, i) => x === best.x[i]);
  if (!isBest && !beatsBest(space, best, multipliers, charged, 0)) {
    if (!areInOneBasin(space, best, outcome)) return;
  } else if (!isBest) {
    const violation = largestViolation(space.constraints, constraints);
    setBest(ledger, copyCandidate(outcome), constraints.slice(), violation, best.phase);
  }
  ledger.prices = { x: outcome.x.slice(), multipliers: multipliers.slice() };
}

/**
 * An outcome below the best point has lost to it once charged, so it gained only by using up the constraints' tolerance.
 * It counts as the best point, or no honest search would ever arrive at its value.
 */
export function withoutUnearnedGain({ best, prices }: Ledger, space: Space, outcome: Outcome): Outcome {
  if (!prices || best?.infeasibility !== 0 || !isClearlyBetter(space, outcome, best)) return outcome;
  return { ...outcome, ...copyCandidate(best), standing: "passing" };
}

export function enterRecommendation(
  ledger: Ledger,
  space: Space,
  point: Candidate,
  constraints: Float64Array,
  phase: string,
): void {
  ledger.noise.isEstimated = true;
  setBest(ledger, copyCandidate(point), constraints.slice(), largestViolation(space.constraints, constraints), phase);
}

export function forgetProof(ledger: Ledger): void {
  ledger.proof = createProof();
  for (const row of ledger.trace.rows) row.bound = Number.NEGATIVE_INFINITY;
}

/** Noise has come to light, so all that was concluded from single draws is void. */
export function forgetConclusions(ledger: Ledger): void {
  Object.assign(ledger, { stopReason: null, prices: null, minima: createMinima() });
  forgetProof(ledger);
}

export function enterClaim(ledger: Ledger, claim: Claim): void {
  const { proof, best } = ledger;
  const before = proof.bound;
  addClaim(proof, claim);
  if (best?.infeasibility === 0) testProof(proof, best.value);
  if (best && proof.bound > before) traceBest(ledger, best);
}
