import type { Graph } from "../../../model/graph/graph.ts";
import { isContiguous, type Node } from "../../../model/graph/node.ts";
import type { Layout } from "../program/layout.ts";
import type { Sink } from "../program/loop-code.ts";
import { type Adjoint, loopAdjoints } from "./adjoints.ts";
import { partialByTurn } from "./partials.ts";

export interface LoopGradient {
  readonly sinks: Sink[];
  /** The scalars that the loop depends on, and where the sinks leave its partial derivative by each. */
  readonly inputs: Node[];
  readonly addresses: number[];
}

function accumulation(graph: Graph, { scale, vector }: Adjoint, to: number): Sink {
  const terms = graph.node(vector);
  const factors =
    terms.length > 0 && (terms.op === "chain" || terms.op === "mul") ? terms.args : [terms, graph.node(1)];
  return { op: "accumulate", inputs: [...factors, graph.node(scale)], to };
}

/** The instructions that leave a reduction's partial derivatives in memory. */
export function loopGradient(graph: Graph, layout: Layout, reduction: Node): LoopGradient {
  const [body] = reduction.args;
  const adjoints = loopAdjoints(graph, body, partialByTurn(graph, reduction));
  const inputs = [...adjoints.keys()];
  const scalars = inputs.filter(({ length }) => length === 0);
  const indexed = inputs.filter(({ length }) => length > 0);
  const places = new Set<number>();
  for (const { value } of indexed) for (const place of value as Float64Array) places.add(place);
  const lowest = Math.min(...places);
  const span = places.size > 0 ? Math.max(...places) - lowest + 1 : 0;

  // One partial for each variable from the lowest to the highest that is indexed, then one for each scalar.
  const bytes = 8 * (span + scalars.length);
  const start = layout.allocate(bytes);
  const origin = start - 8 * lowest;
  const sinks: Sink[] = [{ op: "clear", inputs: [], to: start, arrange: () => [bytes] }];
  const addresses = [...places].map((place) => origin + 8 * place);
  for (const [k, scalar] of scalars.entries()) {
    const address = start + 8 * (span + k);
    addresses.push(address);
    for (const part of adjoints.get(scalar) ?? []) sinks.push(accumulation(graph, part, address));
  }
  for (const variable of indexed) {
    const where = variable.value as Float64Array;
    const [op, to, offsets] = isContiguous(where)
      ? ["spread", origin + 8 * where[0], 0]
      : ["scatter", origin, layout.leaf(variable)];
    for (const { scale, vector } of adjoints.get(variable) ?? []) {
      sinks.push({ op, to, inputs: [graph.node(vector), graph.node(scale)], arrange: ([a, c]) => [a, offsets, c] });
    }
  }
  return { sinks, inputs: [...places].map((place) => graph.variable(place)).concat(scalars), addresses };
}
