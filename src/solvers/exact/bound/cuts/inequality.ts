// Turns a sum that is never above 0, gathered with its rounding errors, into a plane that the program can hold.
import { times, type Weight, WeightedSum } from "../../../../model/scalar/weighted-sum.ts";
import { ROUNDING } from "../../simplex/program.ts";
import type { Recipe } from "../basis.ts";
import type { Bounds, Box } from "../box.ts";
import { hasColumn } from "../network.ts";
import { fixedPlane } from "../plane.ts";

/** A term this small beside the largest would only make the program ill-conditioned, and is replaced by its bound. */
const SMALLEST_SHARE = 1e-7;

/** Adds factor · the terms of a sum node. */
export function addTermsOf(box: Box, total: WeightedSum, node: number, factor: Weight): void {
  const { starts, args, weights, weightErrors, values, valueErrors } = box.network.view;
  total.addConstant(times(factor, values[node], valueErrors[node]));
  for (let k = starts[node]; k < starts[node + 1]; k++)
    total.addTerm(args[k], times(factor, weights[k], weightErrors[k]));
  box.work += 120 * (1 + starts[node + 1] - starts[node]);
}

/** The plane sum <= 0, valid within `bounds`. Null if its errors have no bound there. */
export function planeOf(box: Box, { lower, upper }: Bounds, sum: WeightedSum): Recipe | null {
  const flat = new WeightedSum();
  flat.addConstant(sum.constant);
  for (const [node, weight] of sum.terms) {
    if (hasColumn(box.network, node)) flat.addTerm(node, weight);
    else addTermsOf(box, flat, node, weight);
  }
  const largest = Math.max(...Array.from(flat.terms.values(), ({ value }) => Math.abs(value)));
  const terms: [number, number][] = [];
  let least = flat.constant.value - 2 * flat.constant.error;
  let size = Math.abs(least);
  for (const [node, { value, error }] of flat.terms) {
    const lowest = value === 0 ? 0 : value * (value > 0 ? lower[node] : upper[node]);
    const isDropped = Math.abs(value) <= SMALLEST_SHARE * largest && lowest > -Infinity;
    const isCovered = error <= (isDropped ? 0 : 0.1 * ROUNDING * Math.abs(value));
    const change = (isDropped ? lowest : 0) - (isCovered ? 0 : 2 * error * Math.max(-lower[node], upper[node]));
    if (!isDropped) terms.push([node, -value]);
    least += change;
    size += Math.abs(change);
  }
  box.work += 300 + 200 * flat.terms.size;
  return size < Infinity && terms.length > 0 ? fixedPlane(terms, least - ROUNDING * size) : null;
}
