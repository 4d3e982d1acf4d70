// Narrows the nodes on which planes depend, by minimising and maximising each over the relaxation.
import type { Formulation } from "./formulation.ts";
import { propagate } from "./propagation.ts";

/** A solution this near to a bound, as a share of the interval, shows that the bound cannot be moved much. */
const NEAR_SHARE = 0.02;

/**
 * Goes through the corners from number `first` until `work` is spent. Returns how many it went through, and the largest
 * share that it took off any interval. The box may be empty afterwards.
 */
export function tighten(formulation: Formulation, first: number, work: number): { count: number; gain: number } {
  const { box, relaxation, corners } = formulation;
  const { lower, upper } = box;
  const { values } = relaxation;
  const lastWork = relaxation.work + work;
  const isReached = new Uint8Array(2 * corners.length);
  const noteReached = (): void => {
    for (let k = 0; k < corners.length; k++) {
      const node = corners[k];
      const margin = box.width(node) < Infinity ? NEAR_SHARE * box.width(node) : 0;
      if (values[node] <= lower[node] + margin) isReached[2 * k] = 1;
      if (values[node] >= upper[node] - margin) isReached[2 * k + 1] = 1;
    }
    box.work += 10 * (corners.length + values.length);
  };
  noteReached();
  let gain = 0;
  let count = 0;
  for (; count < corners.length && relaxation.work < lastWork && !box.isEmpty; count++) {
    const k = (first + count) % corners.length;
    const node = corners[k];
    for (const sign of [1, -1]) {
      if (isReached[2 * k + Number(sign < 0)] || !box.isNumber(node) || box.isEmpty) continue;
      const [width, end] = [box.width(node), sign > 0 ? lower[node] : -upper[node]];
      relaxation.minimise(node, sign);
      const bound = relaxation.solve(Infinity);
      if (bound === Infinity) box.vacate(node);
      else box.narrow(node, sign > 0 ? bound : -Infinity, sign > 0 ? Infinity : -bound);
      if (bound > end) gain = Math.max(gain, end === -Infinity ? 1 : (bound - end) / width);
      if (bound > end && propagate(box)) relaxation.readBounds();
      if (relaxation.ending !== "optimal") continue;
      relaxation.readSolution();
      noteReached();
    }
  }
  return { count, gain };
}
