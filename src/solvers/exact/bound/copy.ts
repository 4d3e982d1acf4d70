// Builds a new view from an old one, node by node, so that a caller can put other nodes in the place of some.
import { OPERATOR_AT } from "../../../model/operators/table.ts";
import { Algebra } from "../../../model/scalar/algebra.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { times, UNIT, type Weight, WeightedSum } from "../../../model/scalar/weighted-sum.ts";
import { argumentsOf } from "./network.ts";

export class ViewCopy {
  readonly view: ScalarView;
  readonly algebra: Algebra;
  /** The new node for each old one. */
  readonly nodes: Int32Array;

  constructor(view: ScalarView) {
    this.view = view;
    this.algebra = new Algebra(view.dimension);
    this.nodes = Int32Array.from(view.ops.keys());
  }

  /** Adds factor · an old node to a sum, term by term, leaving out the terms that `isLeftOut`. */
  addTerms(sum: WeightedSum, node: number, factor: Weight = UNIT, isLeftOut?: (term: number) => boolean): WeightedSum {
    const { ops, starts, args, weights, weightErrors, values, valueErrors } = this.view;
    if (ops[node] !== Kind.sum) {
      if (!isLeftOut?.(node)) this.algebra.add(sum, this.nodes[node], factor, true);
      return sum;
    }
    sum.addConstant(times(factor, values[node], valueErrors[node]));
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      if (!isLeftOut?.(args[k])) this.algebra.add(sum, this.nodes[args[k]], times(factor, weights[k], weightErrors[k]));
    }
    return sum;
  }

  /** The old node as it was, over the new nodes of its arguments. */
  plain(node: number): number {
    const { view, algebra, nodes } = this;
    const op = view.ops[node];
    if (op === Kind.constant) return algebra.constant(view.values[node]);
    if (op === Kind.sum) return algebra.sum(this.addTerms(new WeightedSum(), node));
    const args = Array.from(argumentsOf(view, node), (arg) => nodes[arg]);
    if (op === Kind.lookup) return algebra.lookup(view.polylines[view.values[node]], args[0]);
    return algebra.apply(OPERATOR_AT[op], args);
  }

  finish(objective: number, rows: readonly number[]): ScalarView {
    return this.algebra.store.finish(Int32Array.from([objective, ...rows]));
  }
}
