// Nanoseconds, measured on the machine of docs/speed.md.

/** For each number that an instruction sweeps. */
const PER_NUMBER = new Map(
  Object.entries({
    div: 0.6,
    sqrt: 1,
    exp: 2,
    log: 2.5,
    sin: 2.5,
    cos: 2.5,
    tan: 12,
    asin: 8,
    acos: 8,
    atan: 8,
    atan2: 14,
    sinh: 14,
    cosh: 9,
    tanh: 14,
    log10: 8,
    log2: 7,
    erf: 30,
    pow: 18,
    hypot: 8,
    // From 10 for numbers of like size to 200 for the farthest apart.
    mod: 150,
    prod: 0.8,
    gather: 0.4,
    scatter: 0.9,
    load: 0.5,
    store: 0.5,
    splat: 0,
  }),
);
const ARITHMETIC = 0.25;
const DISPATCH = 2;

export const COSTS = {
  /** Entering the kernel. */
  call: 20,
  /** One number into or out of it. */
  copy: 0.4,
  /** One edge of the tape. */
  edge: 1.5,
  /** One term of the Gauss-Newton matrix, outside a loop. */
  product: 0.4,
  /** An angle that may be slow to reduce: up to 45 if it is, and nothing if it is not. */
  wideAngle: 18,
} as const;

/** How many plain operations one counts as against the limit of loop work. */
export function weightOf(op: string): number {
  return Math.ceil((PER_NUMBER.get(op) ?? ARITHMETIC) / 2);
}

/** The cost for one point of an instruction that sweeps `numbers` for it, and is shared by `points`. */
export function instructionCost(op: string, numbers: number, points: number): number {
  return DISPATCH / points + numbers * (PER_NUMBER.get(op) ?? ARITHMETIC);
}
