// The bounds that move with a binary, as planes.
import { exact, WeightedSum } from "../../../../model/scalar/weighted-sum.ts";
import type { Recipe } from "../basis.ts";
import type { Bounds } from "../box.ts";
import type { Formulation } from "../formulation.ts";
import { planeOf } from "./inequality.ts";

/** A bound is worth a row if the solution passes it by this share of its whole movement. */
const USEFUL_SHARE = 0.01;

/** Those of these binaries that the relaxation's solution breaks. */
export function findImpliedBounds(formulation: Formulation, root: Bounds, binaries: readonly number[]): Recipe[] {
  const { box, implications, relaxation } = formulation;
  const { values } = relaxation;
  const found: Recipe[] = [];
  for (const binary of binaries) {
    for (const { node, sign, constant, slope } of implications.byBinary.get(binary) ?? []) {
      box.work += 6;
      if (!(sign * values[node] - constant - slope * values[binary] > USEFUL_SHARE * Math.abs(slope))) continue;
      const sum = new WeightedSum();
      sum.addTerm(node, exact(sign));
      sum.addTerm(binary, exact(-slope));
      sum.addConstant(exact(-constant));
      const plane = planeOf(box, root, sum);
      if (plane) found.push(plane);
    }
  }
  return found;
}
