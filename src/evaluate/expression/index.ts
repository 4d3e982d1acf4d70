// A model's graph → programs for the Wasm kernel (program/, derivatives/).

import { blaming, OBJECTIVE_POINTER } from "../../model/faults.ts";
import { affineNodes, affineVariables } from "../../model/graph/degree.ts";
import { checkMemory } from "../../model/graph/graph.ts";
import { entry } from "../../model/graph/node.ts";
import type { Model } from "../../model/model.ts";
import { once } from "../../model/once.ts";
import type { ConstraintShape, Evaluator, LeastSquaresShape } from "../evaluator.ts";
import { COSTS } from "./costs.ts";
import { DerivativeProgram } from "./derivatives/program.ts";
import { scalarRows } from "./derivatives/scalar-rows.ts";
import { findSquares, residualsOf } from "./derivatives/squares.ts";
import { Layout } from "./program/layout.ts";
import { ValueProgram } from "./program/values.ts";
import { smallestFactors, termSizeBlocks } from "./term-sizes.ts";
import { countWideAngles } from "./wide-angles.ts";

/**
 * With dense matrices up to this size, as for 256 variables and 512 rows, derivatives are built at once: a search will
 * want them, and a model that is too large for them should be refused when it is sent.
 */
const MOST_EAGER_ENTRIES = 200_000;

function shapesOf({ rows, rowCount }: Model): ConstraintShape[] {
  const affine = affineNodes(rows.map(({ node }) => node));
  const shapes = new Array<ConstraintShape>(rowCount);
  const factors = smallestFactors(rows);
  for (const [block, { node, from, step, count, equality, sign }] of rows.entries()) {
    const linear = affine.has(node);
    for (let k = 0; k < count; k++) {
      shapes[from + k * step] = { equality, sign, linear, smallestFactor: entry(factors[block], k) };
    }
  }
  return shapes;
}

/** Adds a program to those of a model. Only one that `isLimited` can be refused as too large. */
function addProgram<T>({ graph }: Model, layout: Layout, isLimited: boolean, build: () => T): T {
  graph.isLimited = layout.isLimited = isLimited;
  try {
    return blaming(OBJECTIVE_POINTER, build);
  } finally {
    graph.forgetNodes();
  }
}

function buildDerivatives(
  model: Model,
  layout: Layout,
): { program: DerivativeProgram; leastSquares: LeastSquaresShape | null } {
  const { graph, dimension, objective, rows, rowCount } = model;
  // The Jacobian is dense, so one that cannot fit is refused before any work.
  checkMemory(8 * dimension * rowCount);
  const squares = findSquares(graph, objective, model.sign);
  const outputs = [objective, ...scalarRows(graph, rows, rowCount)];
  const program = new DerivativeProgram(graph, layout, dimension, outputs, squares);
  const isUsable = squares && program.gaussNewton;
  return { program, leastSquares: isUsable && { linearVariables: affineVariables(residualsOf(squares), dimension) } };
}

/**
 * Throws an InputError if the programs pass a limit. A large model's derivatives are built only when `differentiate`,
 * `leastSquares` or their costs are first asked for, and may be refused then.
 */
export function createEvaluator(model: Model): Evaluator {
  const { graph, dimension, objective, rows, rowCount } = model;
  const layout = new Layout();
  const values = blaming(OBJECTIVE_POINTER, () => new ValueProgram(layout, dimension, objective, rows, graph.size));
  const angles = COSTS.wideAngle * countWideAngles([objective, ...rows.map(({ node }) => node)], model.box);
  const derivatives = once(() => addProgram(model, layout, true, () => buildDerivatives(model, layout)));
  if (dimension * (dimension + rowCount) <= MOST_EAGER_ENTRIES) derivatives();
  graph.forgetNodes();
  const sizes = once(() =>
    addProgram(
      model,
      layout,
      false,
      () => new ValueProgram(layout, dimension, graph.node(0), termSizeBlocks(graph, rows), Infinity),
    ),
  );
  const ignored = new Float64Array(1);
  return {
    constraints: shapesOf(model),
    get leastSquares() {
      return derivatives().leastSquares;
    },
    cost: {
      value: Math.ceil(values.cost + angles),
      get gradient() {
        return Math.ceil(derivatives().program.gradientCost + 2 * angles);
      },
      get gaussNewton() {
        return Math.ceil(derivatives().program.gaussNewton?.cost ?? 0);
      },
    },
    evaluate(points, count, results, constraints) {
      layout.load();
      values.evaluate(points, count, results, constraints);
    },
    differentiate(point, into) {
      const { program } = derivatives();
      layout.load();
      program.differentiate(point, into);
    },
    termSizes(point, into) {
      const program = sizes();
      layout.load();
      program.evaluate(point, 1, ignored, into);
    },
  };
}
