// Where a pair of points with opposite slopes along a coordinate jump to.
import type { Candidate } from "../../candidate.ts";

export interface Member extends Candidate {
  /** Null until it has been asked for. */
  gradient: Float64Array | null;
}

/** The paper's σ and γ for one coordinate: the gentlest positive slope and the gentlest negative one. */
export interface Pair {
  rising: Member;
  falling: Member;
  /** |F_i(γ)| / (|F_i(σ)| + |F_i(γ)|) */
  share: number;
}

/** Null where G+ or G- is empty. */
export function oppositePair(members: readonly Member[], i: number): Pair | null {
  let rising: Member | undefined;
  let falling: Member | undefined;
  let up = Number.POSITIVE_INFINITY;
  let down = Number.POSITIVE_INFINITY;
  for (const member of members) {
    const slope = member.gradient?.[i] ?? 0;
    if (slope > 0 && slope < up) {
      rising = member;
      up = slope;
    } else if (slope < 0 && -slope < down) {
      falling = member;
      down = -slope;
    }
  }
  return rising && falling ? { rising, falling, share: 1 / (1 + up / down) } : null;
}

/** Algorithm 3's w = 0.05·NP/t, clamped to 1. `progress` is t/NP. */
export function jumpWeight(progress: number): number {
  return Math.min(1, 0.05 / progress);
}

/** Equations 1 to 3: the new coordinate i of σ, then of γ. */
export function printedJump({ rising, falling, share }: Pair, i: number, weight: number): [number, number] {
  const squares = rising.x.reduce((sum, x, j) => sum + (x - falling.x[j]) * (x - falling.x[j]), 0);
  const delta = share * Math.sqrt(squares) * weight;
  return [rising.x[i] + delta, falling.x[i] - delta];
}
