import type { Claim } from "../solvers/solver.ts";

/** What has been proven of a problem. */
export interface Proof {
  /** No feasible point has a lower minimised value. */
  bound: number;
  /** Rows that cannot all be met; null unless the problem is proven infeasible. */
  conflict: number[] | null;
  unbounded: boolean;
  /** A feasible point has contradicted a claim, so no claim about this problem is believed any more. */
  refuted: boolean;
}

export function createProof(): Proof {
  return { bound: Number.NEGATIVE_INFINITY, conflict: null, unbounded: false, refuted: false };
}

export function addClaim(proof: Proof, claim: Claim): void {
  if (proof.refuted) return;
  if (claim.kind === "infeasible") proof.conflict = claim.conflict;
  else if (claim.kind === "unbounded") proof.unbounded = true;
  else if (claim.bound > proof.bound) proof.bound = claim.bound;
}

/** A feasible point may pass the bound a little by using the constraints' tolerance, but not by this share of its value. */
const BOUND_SLACK = 1e-3;

/** The last guard against a false proof: it is withdrawn if a feasible point has this value. */
export function testProof(proof: Proof, value: number): void {
  const contradicts = proof.conflict !== null || value < proof.bound - BOUND_SLACK * Math.max(1, Math.abs(value));
  if (contradicts) Object.assign(proof, createProof(), { refuted: true });
}
