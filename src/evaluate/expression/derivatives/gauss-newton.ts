// Plans the Gauss-Newton matrix of a sum of squares; kernel/expression/gauss-newton.ts tells the method.

import { fold } from "../../../math/interpreter.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import type { Node } from "../../../model/graph/node.ts";
import { COSTS } from "../costs.ts";
import type { Assembler } from "../program/assembler.ts";
import type { Layout } from "../program/layout.ts";
import type { Sink } from "../program/loop-code.ts";
import { addAdjoints, expand, loopAdjoints } from "./adjoints.ts";
import type { SumOfSquares } from "./squares.ts";
import type { TapeBuilder } from "./tape.ts";

/** Past these, the matrix is not worth its cost, and the objective is treated like any other. */
const LARGEST_ORDER = 640;
const MOST_PRODUCTS = 400_000_000;
const MOST_STEPS = 1_000_000;
/** A product placed turn by turn costs about this many in a dot product. */
const SCATTERED_PRODUCT = 6;

/** The columns of one loop's Jacobian: for each input, the derivative of √(2w)·r by it. */
type Columns = [input: Node, column: Node][];

export interface GaussNewtonPlan {
  /** The addresses of the plan as the kernel reads it, and of the finished matrix. */
  readonly address: number;
  readonly result: number;
  readonly cost: number;
}

interface LoopPlan {
  /** The scalars, other than variables, that residuals in loops read. */
  readonly shared: Node[];
  readonly matrix: number;
  readonly sinks: Map<Node, Sink[]>;
}

function sweepsOf(columns: Columns): number {
  const pairs = (count: number): number => (count * (count + 1)) / 2;
  const plain = pairs(columns.filter(([input]) => input.length === 0).length);
  return plain + SCATTERED_PRODUCT * (pairs(columns.length) - plain);
}

export function planLoops(graph: Graph, layout: Layout, squares: SumOfSquares, dimension: number): LoopPlan | null {
  const places = new Map<Node, number>();
  const jacobians = new Map<Node, Columns[]>();
  let products = 0;
  for (const [sum, list] of squares.loops) {
    const blocks = list.map(({ residual, weight }): Columns => {
      const adjoints = loopAdjoints(graph, residual, fold("sqrt", [fold("mul", [2, weight])]));
      return [...adjoints].map(([input, parts]) => [input, graph.node(expand(graph, addAdjoints(graph, parts)))]);
    });
    for (const [input] of blocks.flat()) {
      if (input.op !== "variable" && !places.has(input)) places.set(input, dimension + places.size);
    }
    for (const columns of blocks) products += sweepsOf(columns) * (sum.args[0].length + 8);
    if (dimension + places.size > LARGEST_ORDER || products > MOST_PRODUCTS) return null;
    jacobians.set(sum, blocks);
  }

  const order = dimension + places.size;
  const matrix = layout.allocate(8 * order * order);
  const placeOf = (input: Node): number[] =>
    input.length > 0 ? [0, layout.leaf(input)] : [8 * (places.get(input) ?? (input.value as number)), 0];
  const sinkOf = (columns: Columns): Sink => ({
    op: "gram",
    to: matrix,
    inputs: columns.map(([, column]) => column),
    sweeps: sweepsOf(columns),
    arrange: (operands) => {
      const list = columns.flatMap(([input], k) => [operands[k], ...placeOf(input)]);
      return [layout.table(Int32Array.from(list)), columns.length, order];
    },
  });
  const sinks = new Map([...jacobians].map(([sum, blocks]) => [sum, blocks.map(sinkOf)]));
  return { shared: [...places.keys()], matrix, sinks };
}

/** Adds the rows that the matrix needs to the tape, after the constraints'. */
export function finishGaussNewton(
  { layout, batch: { dimension }, cost: programCost }: Assembler,
  tape: TapeBuilder,
  { scalars }: SumOfSquares,
  { shared, matrix }: LoopPlan,
): GaussNewtonPlan | null {
  const firstRow = tape.rowCount;
  const order = dimension + shared.length;
  let steps = 0;
  let products = 4 * order * order;
  for (const [row, node] of [...shared, ...scalars.map(({ residual }) => residual)].entries()) {
    const { steps: pass, variables } = tape.addRow(node);
    steps += pass;
    products += dimension + variables * (8 + variables / 2 + (row < shared.length ? order : 0));
    if (steps > MOST_STEPS || products > MOST_PRODUCTS) return null;
  }
  const weights = layout.table(Float64Array.from(scalars, ({ weight }) => weight as number));
  const nonzeros = layout.allocate(4 * dimension);
  return {
    address: layout.table(Int32Array.of(matrix, firstRow, shared.length, scalars.length, weights, nonzeros)),
    result: layout.allocate(8 * dimension * dimension),
    cost: COSTS.call + programCost.gaussNewton - programCost.plain + COSTS.edge * steps + COSTS.product * products,
  };
}
