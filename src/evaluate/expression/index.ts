// A model's graph → programs for the Wasm kernel (program/, derivatives/).

import { blaming, OBJECTIVE_POINTER } from "../../model/faults.ts";
import { affineNodes, affineVariables } from "../../model/graph/degree.ts";
import { entry } from "../../model/graph/node.ts";
import type { Model } from "../../model/model.ts";
import type { ConstraintShape, Evaluator } from "../evaluator.ts";
import { COSTS } from "./costs.ts";
import { DerivativeProgram } from "./derivatives/program.ts";
import { findSquares, residualsOf } from "./derivatives/squares.ts";
import { Layout } from "./program/layout.ts";
import { ValueProgram } from "./program/values.ts";
import { smallestFactors, termSizeBlocks } from "./term-sizes.ts";
import { countWideAngles } from "./wide-angles.ts";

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

/** Throws an InputError if the programs pass a limit. */
export function createEvaluator(model: Model): Evaluator {
  const { graph, dimension, objective, rows } = model;
  return blaming(OBJECTIVE_POINTER, () => {
    const outputs = [objective, ...rows.map(({ node }) => node)];
    const layout = new Layout();
    const values = new ValueProgram(layout, dimension, objective, rows, graph.size);
    const squares = findSquares(graph, objective, model.sign);
    const derivatives = new DerivativeProgram(graph, layout, dimension, outputs, squares);
    const { gradientCost, gaussNewton } = derivatives;
    const angles = COSTS.wideAngle * countWideAngles(outputs, model.box);
    graph.finish();
    layout.finish();
    let sizes: ValueProgram | undefined;
    const ignored = new Float64Array(1);
    return {
      constraints: shapesOf(model),
      leastSquares: squares && gaussNewton && { linearVariables: affineVariables(residualsOf(squares), dimension) },
      cost: {
        value: Math.ceil(values.cost + angles),
        gradient: Math.ceil(gradientCost + 2 * angles),
        gaussNewton: Math.ceil(gaussNewton?.cost ?? 0),
      },
      evaluate(points, count, results, constraints) {
        layout.load();
        values.evaluate(points, count, results, constraints);
      },
      differentiate(point, into) {
        layout.load();
        derivatives.differentiate(point, into);
      },
      termSizes(point, into) {
        if (!sizes) {
          sizes = new ValueProgram(layout, dimension, graph.node(0), termSizeBlocks(graph, rows), Infinity);
          graph.finish();
        }
        layout.load();
        sizes.evaluate(point, 1, ignored, into);
      },
    };
  });
}
