// Text → syntax tree (syntax/) → graph (graph/) → programs for the Wasm kernel (program/, derivatives/).

import { COSTS } from "../../model/costs.ts";
import { declare } from "../../model/declarations.ts";
import { EXPRESSION_LIMITS } from "../../model/expression-limits.ts";
import { grouped, TextFault, TooLarge } from "../../model/faults.ts";
import { affineVariables, isAffine } from "../../model/graph/degree.ts";
import { Graph } from "../../model/graph/graph.ts";
import { lower } from "../../model/graph/lower.ts";
import type { Node } from "../../model/graph/node.ts";
import { WorkBudget } from "../../model/graph/scope.ts";
import { countWideAngles } from "../../model/graph/wide-angles.ts";
import { InputError } from "../../model/input-error.ts";
import type { ExpressionSpec } from "../../model/spec.ts";
import { checkNames } from "../../model/syntax/check.ts";
import { parse } from "../../model/syntax/parser.ts";
import { layOutVariables } from "../../model/variables.ts";
import type { Evaluator } from "../evaluator.ts";
import { DerivativeProgram } from "./derivatives/program.ts";
import { findSquares, residualsOf } from "./derivatives/squares.ts";
import { type Image, Layout } from "./program/layout.ts";
import { ValueProgram } from "./program/values.ts";

const OBJECTIVE = "/problem/expression";

function blaming<T>(pointer: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TextFault) throw new InputError("invalid-expression", pointer, error.message, error.position);
    if (error instanceof TooLarge) throw new InputError("invalid-expression", pointer, error.message, 0);
    throw error;
  }
}

function checkLength(length: number, before: number): void {
  const { length: one, totalLength: all } = EXPRESSION_LIMITS;
  const mend = "Move its numbers into data, and write repeated terms as a sum.";
  if (length > one) throw new TextFault(`The text passes the limit of ${grouped(one)} characters. ${mend}`, one);
  if (before + length > all) {
    throw new TextFault(`The texts together pass the limit of ${grouped(all)} characters. ${mend}`, all - before);
  }
}

/** The objective, then the constraints. */
function lowerTexts(
  spec: ExpressionSpec,
  graph: Graph,
): { outputs: { node: Node; equality: boolean }[]; dimension: number } {
  const declarations = declare(spec);
  const budget = new WorkBudget();
  let characters = 0;
  const outputs = [spec.expression, ...(spec.constraints ?? [])].map((source, k) =>
    blaming(k === 0 ? OBJECTIVE : `/problem/constraints/${k - 1}`, () => {
      checkLength(source.length, characters);
      characters += source.length;
      const text = parse(source, k === 0 ? "objective" : "constraint");
      checkNames(text, declarations);
      return { node: lower(text, declarations, graph, budget), equality: text.equality };
    }),
  );
  return { outputs, dimension: declarations.dimension };
}

/** Apart from the compiler, so that its closures do not keep the graph alive. */
function bind(
  image: Image,
  values: ValueProgram,
  derivatives: DerivativeProgram,
): Pick<Evaluator, "evaluate" | "differentiate"> {
  return {
    evaluate(points, count, results, constraints) {
      image.load();
      values.evaluate(points, count, results, constraints);
    },
    differentiate(point, into) {
      image.load();
      derivatives.differentiate(point, into);
    },
  };
}

/** Throws an InputError for a fault in a name, in the data or in a text. */
export function compileExpression(spec: ExpressionSpec): Evaluator {
  const graph = new Graph();
  const { outputs, dimension } = lowerTexts(spec, graph);
  return blaming(OBJECTIVE, () => {
    const nodes = outputs.map(({ node }) => node);
    const layout = new Layout();
    const values = new ValueProgram(layout, dimension, nodes[0], nodes.slice(1), graph.size);
    const squares = findSquares(graph, nodes[0], spec.sense === "maximize" ? -1 : 1);
    const derivatives = new DerivativeProgram(graph, layout, dimension, nodes, squares);
    const { gradientCost, gaussNewton } = derivatives;
    const angles = COSTS.wideAngle * countWideAngles(nodes, layOutVariables(spec.variables));
    return {
      constraints: outputs.slice(1).map(({ node, equality }) => ({ equality, linear: isAffine(node) })),
      leastSquares: squares && gaussNewton && { linearVariables: affineVariables(residualsOf(squares), dimension) },
      cost: {
        value: Math.ceil(values.cost + angles),
        gradient: Math.ceil(gradientCost + 2 * angles),
        gaussNewton: Math.ceil(gaussNewton?.cost ?? 0),
      },
      ...bind(layout.finish(), values, derivatives),
    };
  });
}
