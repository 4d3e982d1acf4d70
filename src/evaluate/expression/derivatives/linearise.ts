// Writes the program that computes, at one point, each scalar's partial derivatives by the scalars just below it.
import type { Graph } from "../../../model/graph/graph.ts";
import { isReduction, loopBody, type Node, reachable, type Value } from "../../../model/graph/node.ts";
import { type Assembler, MODE } from "../program/assembler.ts";
import type { Sink } from "../program/loop-code.ts";
import { loopGradient } from "./loop-gradient.ts";
import { partial, varyingArguments } from "./partials.ts";
import { TapeBuilder } from "./tape.ts";

function varyingBelow(node: Node): Node[] {
  return varyingArguments(node).map((k) => node.args[k]);
}

/** `grams` are what loops add to the Gauss-Newton matrix, and `values` are scalars that are wanted as well. */
export function linearise(
  graph: Graph,
  assembler: Assembler,
  outputs: readonly Node[],
  grams: ReadonlyMap<Node, Sink[]>,
  values: readonly Node[],
): TapeBuilder {
  const scalars = reachable(outputs, varyingBelow).filter(({ length, args }) => length === 0 && args.length > 0);
  const loops = new Map(scalars.filter(isReduction).map((node) => [node, loopGradient(graph, assembler.layout, node)]));
  const partials = [...values];
  for (const node of scalars) {
    for (const k of loops.has(node) ? [] : varyingArguments(node)) {
      partials.push(graph.node(partial(graph, node, k).reduce((a: Value, b) => graph.apply("chain", a, b), 1)));
    }
  }

  const readBy = (reduction: Node): Node[] =>
    [...(loops.get(reduction)?.sinks ?? []), ...(grams.get(reduction) ?? [])].flatMap(({ inputs }) => inputs);
  const totalsRead = new Set(reachable([...loops.keys()].flatMap(readBy).concat(partials)).filter(isReduction));
  for (const [reduction, { sinks }] of loops) {
    const [body] = reduction.args;
    const wantsTotal = totalsRead.has(reduction);
    assembler.compute(
      loopBody(readBy(reduction).concat(wantsTotal ? [body] : [])).filter(({ length }) => length === 0),
    );
    const all = wantsTotal && !assembler.has(reduction) ? [...sinks, assembler.reductionSink(reduction)] : sinks;
    const gram = grams.get(reduction) ?? [];
    assembler.loop(body.length, all, gram.length > 0 ? MODE.plain : MODE.always);
    if (gram.length > 0) assembler.loop(body.length, [...all, ...gram], MODE.gaussNewton);
  }
  assembler.compute(partials);

  const tape = new TapeBuilder(assembler.batch.dimension, scalars);
  let next = values.length;
  for (const node of scalars) {
    const loop = loops.get(node);
    const below = loop?.inputs ?? varyingBelow(node);
    tape.addEdges(below, loop?.addresses ?? below.map(() => assembler.operand(partials[next++])));
  }
  return tape;
}
