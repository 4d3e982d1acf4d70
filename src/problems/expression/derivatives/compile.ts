// Writes the program that computes every partial derivative at one point, and the tape that combines them.
import type { Graph } from "../graph/graph.ts";
import { isReduction, loopBody, type Node, reachable, type Value } from "../graph/node.ts";
import { Assembler, MODE } from "../program/assembler.ts";
import { CALL_COST, STEP_COST } from "../program/costs.ts";
import type { Layout } from "../program/layout.ts";
import type { Sink } from "../program/loop-code.ts";
import { GaussNewton } from "./gauss-newton.ts";
import { type GaussNewtonPlan, planGaussNewton } from "./gauss-newton-plan.ts";
import { loopGradient } from "./loop-gradient.ts";
import { partial, varyingArguments } from "./partials.ts";
import { DerivativeProgram } from "./program.ts";
import type { SumOfSquares } from "./squares.ts";
import { TapeBuilder } from "./tape.ts";

/** Residuals that all share one long definition would each pass over it; past this they are not worth it. */
const MOST_RESIDUAL_STEPS = 1_000_000;

function emitLoop(assembler: Assembler, reduction: Node, gradient: Sink[], gram: Sink[]): void {
  const [body] = reduction.args;
  const inputs = [...gradient, ...gram].flatMap((sink) => sink.inputs);
  assembler.compute(loopBody([body, ...inputs]).filter(({ length }) => length === 0));
  const sinks = assembler.has(reduction) ? gradient : [...gradient, assembler.reductionSink(reduction)];
  assembler.loop(body.length, sinks, gram.length > 0 ? MODE.plain : MODE.always);
  if (gram.length > 0) assembler.loop(body.length, [...sinks, ...gram], MODE.gaussNewton);
}

function emitPartials(
  graph: Graph,
  assembler: Assembler,
  tape: TapeBuilder,
  roots: Node[],
  plan: GaussNewtonPlan | null,
): void {
  const varying = reachable(roots, (node) => varyingArguments(node).map((k) => node.args[k]));
  const scalars = varying.filter(({ length, args }) => length === 0 && args.length > 0);
  for (const reduction of scalars.filter(isReduction)) {
    const { sinks, edges } = loopGradient(graph, assembler.layout, reduction);
    emitLoop(assembler, reduction, sinks, plan?.sinks.get(reduction) ?? []);
    tape.setEdges(reduction, edges);
  }
  const product = (factors: Value[]): Node => graph.node(factors.reduce((a, b) => graph.apply("chain", a, b), 1));
  const plain = scalars.filter((node) => !isReduction(node));
  const partials = plain.flatMap((node) => varyingArguments(node).map((k) => product(partial(graph, node, k))));
  assembler.compute(partials);
  let next = 0;
  for (const node of plain) {
    const edges = varyingArguments(node).map((k) => ({
      to: node.args[k],
      address: assembler.operand(partials[next++]),
    }));
    tape.setEdges(node, edges);
  }
}

function addResidualRows(
  tape: TapeBuilder,
  squares: SumOfSquares,
  plan: GaussNewtonPlan,
  dimension: number,
): { gaussNewton: GaussNewton; steps: number } | null {
  const firstRow = tape.rowCount;
  const order = dimension + plan.shared.length;
  let passSteps = 0;
  let steps = 2 * dimension * dimension + order * plan.shared.length;
  for (const node of [...plan.shared, ...squares.scalars.map(({ residual }) => residual)]) {
    const pass = tape.addRow(node);
    passSteps += pass;
    if (passSteps > MOST_RESIDUAL_STEPS) return null;
    const entries = Math.min(dimension, pass / 2);
    steps += pass + dimension + (entries * entries) / 2;
  }
  const weights = Float64Array.from(squares.scalars, ({ weight }) => weight as number);
  const parts = { dimension, matrix: plan.matrix, firstRow, sharedCount: plan.shared.length, weights };
  return { gaussNewton: new GaussNewton(parts), steps };
}

/** `outputs` are the objective and then the constraints. */
export function compileDerivatives(
  graph: Graph,
  layout: Layout,
  dimension: number,
  outputs: Node[],
  squares: SumOfSquares | null,
): DerivativeProgram {
  const point = layout.allocate(8 * (dimension + 1));
  const assembler = new Assembler(layout, { address: point, dimension, capacity: 1 });
  const tape = new TapeBuilder(dimension);
  const plan = squares && planGaussNewton(graph, layout, squares, dimension);
  emitPartials(graph, assembler, tape, outputs, plan);
  const scale = graph.node(squares?.scale ?? 1);
  assembler.compute([scale]);
  const steps = outputs.reduce((total, output) => total + tape.addRow(output) + dimension, dimension);
  const residuals = squares && plan && addResidualRows(tape, squares, plan, dimension);
  const { cost } = assembler;
  return new DerivativeProgram({
    dimension,
    constraintCount: outputs.length - 1,
    point,
    scale: assembler.operand(scale),
    program: assembler.finish(),
    tape: tape.finish(),
    gaussNewton: residuals?.gaussNewton ?? null,
    cost: {
      gradient: CALL_COST + cost.plain + STEP_COST * steps,
      gaussNewton: residuals ? cost.gaussNewton - cost.plain + STEP_COST * residuals.steps : 0,
    },
  });
}
