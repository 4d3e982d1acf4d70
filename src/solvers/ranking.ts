import { beats } from "./candidate.ts";

/** The numbers 0 to count - 1, best score first; ties keep their order. A merge sort, as `sort` with a callback is slow. */
export function rankScores(values: Float64Array, infeasibilities: Float64Array, count: number): number[] {
  let order: number[] = [];
  let merged: number[] = [];
  for (let k = 0; k < count; k++) order[k] = merged[k] = k;
  for (let run = 1; run < count; run *= 2) {
    for (let at = 0; at < count; ) {
      const middle = Math.min(count, at + run);
      const end = Math.min(count, middle + run);
      let left = at;
      let right = middle;
      while (left < middle && right < end) {
        const a = order[left];
        const b = order[right];
        merged[at++] = order[beats(values[b], infeasibilities[b], values[a], infeasibilities[a]) ? right++ : left++];
      }
      while (left < middle) merged[at++] = order[left++];
      while (right < end) merged[at++] = order[right++];
    }
    [order, merged] = [merged, order];
  }
  return order;
}
