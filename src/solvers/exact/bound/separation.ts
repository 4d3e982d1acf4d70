// Compares each curved node's value in the relaxation with its true value there. A plane may mend the difference;
// what no plane can mend calls for a split.
import { Place } from "../simplex/program.ts";
import { findOddCycles } from "./cycles.ts";
import type { Formulation } from "./formulation.ts";
import type { Basis } from "./relaxation.ts";
import { Side } from "./sides.ts";

/** A smaller error, as a share of the node's size, is rounding. */
const NEGLIGIBLE = 1e-8;
/** A plane is worth a row if it mends this share of the error. */
const USEFUL_SHARE = 0.02;
/** The weight of errors as shares of their nodes' sizes, beside that of errors at their prices. */
const UNPRICED_WEIGHT = 0.05;

/** After this many searches in a row without an odd cycle, the model is taken to have none. */
const MOST_CYCLE_MISSES = 50;
const CYCLE_WORK_PER_FACTOR = 5000;

export interface Separation {
  added: number;
  /** For each node, the weight of the error that planes cannot mend. */
  blame: Float64Array;
  /** The sums of those weights, and of the weights of what planes can mend. */
  stuck: number;
  mendable: number;
}

function addOddCycles({ box, relaxation, products }: Formulation, basis: Basis): number {
  if (products.length === 0 || basis.cycleMisses > MOST_CYCLE_MISSES) return 0;
  const found = findOddCycles(
    box,
    products,
    relaxation.values,
    basis.cuts.length,
    CYCLE_WORK_PER_FACTOR * products.length,
  );
  basis.cycleMisses = found.length > 0 ? 0 : basis.cycleMisses + 1;
  return found.filter((fixed) => {
    const cut = { node: fixed.nodes[0], side: 0, at: [], fixed, place: Place.basic, idle: 0 };
    return relaxation.estimators.write(cut) && relaxation.addCut(cut);
  }).length;
}

/** Adds the planes that the relaxation's last solution breaks. */
export function separate(formulation: Formulation, basis: Basis): Separation {
  const { box, relaxation, curved, sides } = formulation;
  const { values, estimators } = relaxation;
  const prices = new Float64Array(values.length);
  const errors: { node: number; error: number; mended: number; size: number }[] = [];
  let added = 0;
  let priced = 0;
  let unpriced = 0;
  relaxation.addPrices(prices);
  for (const node of curved) {
    const value = values[node];
    const truth = estimators.valueOf(node, values);
    const isKnown = box.isNumber(node) && Number.isFinite(truth);
    const side = truth < value ? -1 : 1;
    const error = isKnown ? Math.abs(truth - value) : 1 + Math.abs(value);
    const size = isKnown ? Math.max(Math.abs(truth), Math.abs(value), Math.min(1, box.farthest(node))) : error;
    if (!(error > NEGLIGIBLE * size) || (isKnown && !(sides[node] & (side > 0 ? Side.below : Side.above)))) continue;
    const { at } = estimators.aim(node, side, values);
    const cut = { node, side, at, place: Place.basic, idle: 0 };
    const mended = estimators.write(cut) ? Math.min(error, estimators.mendedBy(node, values)) : 0;
    const isAdded =
      mended > (isKnown ? Math.max(USEFUL_SHARE * error, NEGLIGIBLE * size) : 0) && relaxation.addCut(cut);
    added += Number(isAdded);
    errors.push({ node, error, mended: isAdded ? mended : 0, size });
    priced += prices[node] * error;
    unpriced += error / size;
  }
  box.work += 600 + 10 * values.length + 25 * curved.length + 150 * errors.length;
  // Cycles mean little until the single products are nearly right.
  if (added <= errors.length / 4) added += addOddCycles(formulation, basis);
  const separation = { added, blame: new Float64Array(values.length), stuck: 0, mendable: 0 };
  for (const { node, error, mended, size } of errors) {
    const weight = (prices[node] / priced || 0) + UNPRICED_WEIGHT / size / unpriced;
    separation.blame[node] = weight * (error - mended);
    separation.stuck += separation.blame[node];
    separation.mendable += weight * mended;
  }
  return separation;
}

/** Adds the tangents at a point whose nodes have these values. At a convex problem's minimum they prove it. */
export function addTangents({ box, relaxation, curved, sides }: Formulation, values: Float64Array): void {
  const { estimators } = relaxation;
  for (const node of curved) {
    const exact = sides[node] & estimators.exactSides(node);
    const side = exact & Side.below ? 1 : -1;
    const cut = { node, side, at: estimators.aim(node, side, values).at, place: Place.basic, idle: 0 };
    if (exact && estimators.write(cut)) relaxation.addCut(cut);
  }
  box.work += 100 * curved.length;
}
