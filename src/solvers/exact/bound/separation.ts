// Compares each curved node's value in the relaxation with its true value there. A plane may mend the difference;
// what no plane can mend calls for a split.
import { newCut } from "./basis.ts";
import { addJointPlanes, type Occasion } from "./cuts/searches.ts";
import type { Formulation } from "./formulation.ts";
import { Side } from "./sides.ts";

/** A smaller error, as a share of the node's size, is rounding. */
const NEGLIGIBLE = 1e-8;
/** A plane is worth a row if it mends this share of the error. */
const USEFUL_SHARE = 0.02;
/** The weight of errors as shares of their nodes' sizes, beside that of errors at their prices. */
const UNPRICED_WEIGHT = 0.05;

/** Planes that tie products together mean little until single planes can mend no more than this share of the errors. */
const STUCK_SHARE = 0.25;
/** A switch that is nearer than this to off or to on is taken to be there. */
const LEAST_SHARE_ON = 1e-3;

export interface Separation {
  added: number;
  /** For each node, the weight of the error that planes cannot mend. */
  blame: Float64Array;
  /** The sums of those weights, and of the weights of what planes can mend. */
  stuck: number;
  mendable: number;
}

/**
 * A node's true value at the solution, and where its plane should touch. Where its switch is partly on, the solution is a
 * mixture of its being off and of a point further out, which is written to `scratch`.
 */
function truthOf(
  formulation: Formulation,
  node: number,
  scratch: Float64Array,
): { truth: number; point: Float64Array } {
  const { box, implications, relaxation, sides } = formulation;
  const { values, estimators } = relaxation;
  const found = implications.switches.get(node);
  const on = found ? Math.abs(values[found.binary] - found.off) : 1;
  const isMixed = found && on > LEAST_SHARE_ON && on < 1 - LEAST_SHARE_ON;
  if (!isMixed || sides[node] & ~estimators.exactSides(node))
    return { truth: estimators.valueOf(node, values), point: values };
  for (const [term, [off]] of found.ranges) {
    scratch[term] = Math.max(box.lower[term], Math.min(box.upper[term], off + (values[term] - off) / on));
  }
  const [whenOff] = found.ranges.get(node) as readonly number[];
  box.work += 200;
  return { truth: on * estimators.valueOf(node, scratch) + (1 - on) * whenOff, point: scratch };
}

/** Adds the planes that the relaxation's last solution breaks. */
export function separate(occasion: Occasion): Separation {
  const { formulation } = occasion;
  const { box, implications, relaxation, curved, sides } = formulation;
  const { values, estimators } = relaxation;
  const prices = new Float64Array(values.length);
  const scratch = implications.switches.size > 0 ? values.slice() : values;
  const errors: { node: number; error: number; mended: number; size: number }[] = [];
  let added = 0;
  let priced = 0;
  let unpriced = 0;
  relaxation.addPrices(prices);
  for (const node of curved) {
    const value = values[node];
    const { truth, point } = truthOf(formulation, node, scratch);
    const isKnown = box.isNumber(node) && Number.isFinite(truth);
    const side = truth < value ? -1 : 1;
    const error = isKnown ? Math.abs(truth - value) : 1 + Math.abs(value);
    const size = isKnown ? Math.max(Math.abs(truth), Math.abs(value), Math.min(1, box.farthest(node))) : error;
    if (!(error > NEGLIGIBLE * size) || (isKnown && !(sides[node] & (side > 0 ? Side.below : Side.above)))) continue;
    const cut = newCut(estimators.aim(node, side, point));
    const mended = estimators.write(cut) ? Math.min(error, estimators.mendedBy(node, values)) : 0;
    const isAdded =
      mended > (isKnown ? Math.max(USEFUL_SHARE * error, NEGLIGIBLE * size) : 0) && relaxation.addCut(cut);
    added += Number(isAdded);
    errors.push({ node, error, mended: isAdded ? mended : 0, size });
    priced += prices[node] * error;
    unpriced += error / size;
  }
  box.work += 600 + 10 * values.length + 25 * curved.length + 150 * errors.length;
  added += addJointPlanes(occasion, errors.length > 0 && added <= STUCK_SHARE * errors.length);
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
    const cut = newCut(estimators.aim(node, side, values));
    if (exact && estimators.write(cut)) relaxation.addCut(cut);
  }
  box.work += 100 * curved.length;
}
