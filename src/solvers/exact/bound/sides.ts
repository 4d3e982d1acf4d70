// Which side of each node matters. Where only a lower value could help, the relaxation needs only planes from below.
import { Shape } from "../../../model/operators/rule.ts";
import { OPERATOR_AT } from "../../../model/operators/table.ts";
import { Kind } from "../../../model/scalar/view.ts";
import type { Box } from "./box.ts";

/** The bits are those of Shape: a convex node is met exactly from below, and a concave one from above. */
export const Side = { below: Shape.convex, above: Shape.concave, both: Shape.affine } as const;

/** The nodes that a node's planes read in place of its arguments. */
export interface Shortcut {
  readonly leaves: readonly number[];
  /** The nodes between are worth relaxing too. */
  readonly keepsInner?: true;
}

function opposite(sides: number): number {
  return (sides & Side.below ? Side.above : 0) | (sides & Side.above ? Side.below : 0);
}

/** The Shape bits of an operator or a lookup over the box. */
export function shapeOf(box: Box, node: number): number {
  const { ops, args, starts, values, polylines } = box.network.view;
  const a = args[starts[node]];
  if (ops[node] === Kind.lookup) return polylines[values[node]].shape(box, a);
  return OPERATOR_AT[ops[node]].shape(box, a, args[Math.min(starts[node] + 1, starts[node + 1] - 1)]);
}

export function findSides(box: Box, shortcutOf?: (node: number, sides: number) => Shortcut | null): Uint8Array {
  const { view, ranges } = box.network;
  const { ops, args, starts, weights } = view;
  const sides = new Uint8Array(view.size);
  sides[view.objective] = Side.below;
  for (const [j, { lower, upper }] of ranges.entries()) {
    sides[view.rows[j]] |= (upper < Infinity ? Side.below : 0) | (lower > -Infinity ? Side.above : 0);
  }
  for (let node = view.size - 1; node >= view.dimension; node--) {
    if (ops[node] === Kind.constant) continue;
    const shortcut = shortcutOf?.(node, sides[node]);
    for (const leaf of shortcut?.leaves ?? []) sides[leaf] = Side.both;
    if (shortcut && !shortcut.keepsInner) continue;
    const isSum = ops[node] === Kind.sum;
    const shape = isSum ? 0 : shapeOf(box, node);
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const isFirst = k === starts[node];
      const rises = isSum ? weights[k] >= 0 : shape & (isFirst ? Shape.rising : Shape.risingInSecond);
      const falls = isSum || shape & (isFirst ? Shape.falling : Shape.fallingInSecond);
      sides[args[k]] |= rises ? sides[node] : falls ? opposite(sides[node]) : Side.both;
    }
  }
  return sides;
}
