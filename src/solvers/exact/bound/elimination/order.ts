// Chooses the order in which variables are eliminated. Eliminating one ties all its neighbours together, so the next
// is always the one that makes the fewest new ties (the minimum-fill rule).
import type { Box } from "../box.ts";
import { countEntries } from "./terms.ts";

/** A variable, and those that share a term with it when its turn comes, in the order of their own turns. */
export type Bucket = readonly [variable: number, ...neighbours: number[]];

/** Null if some bucket's table would have more than `mostEntries`. */
export function orderBuckets(box: Box, scopes: readonly (readonly number[])[], mostEntries: number): Bucket[] | null {
  const ties = new Map<number, Set<number>>();
  const tiesOf = (variable: number): Set<number> => ties.get(variable) as Set<number>;
  const tie = (variables: readonly number[]): void => {
    for (const a of variables) {
      if (!ties.has(a)) ties.set(a, new Set());
      for (const b of variables) tiesOf(a).add(b);
    }
    box.work += 40 * variables.length * variables.length;
  };
  const costOf = (variable: number): number => {
    const near = tiesOf(variable);
    const entries = countEntries(box, near);
    if (entries > mostEntries) return Infinity;
    let fill = 0;
    for (const a of near) for (const b of near) fill += Number(!tiesOf(a).has(b));
    box.work += 40 * near.size * near.size;
    return fill + entries / mostEntries;
  };
  for (const scope of scopes) tie(scope);
  const costs = new Map([...ties.keys()].map((variable) => [variable, costOf(variable)]));
  const turns = new Map<number, number>();
  while (costs.size > 0) {
    const [variable, cost] = [...costs].reduce((least, next) => (next[1] < least[1] ? next : least));
    if (cost === Infinity) return null;
    box.work += 20 * costs.size;
    costs.delete(variable);
    turns.set(variable, turns.size);
    const neighbours = [...tiesOf(variable)].filter((other) => other !== variable);
    for (const other of neighbours) tiesOf(other).delete(variable);
    tie(neighbours);
    for (const other of neighbours) costs.set(other, costOf(other));
  }
  const byTurn = (a: number, b: number): number => (turns.get(a) as number) - (turns.get(b) as number);
  return [...turns.keys()].map((variable) => [variable, ...[...tiesOf(variable)].sort(byTurn).slice(1)]);
}
