// Reverse mode inside one loop, done on the graph, so that the derivative is folded and shared like any other code.
import type { Graph } from "../../../model/graph/graph.ts";
import { lengthOf, loopBody, type Node, type Value } from "../../../model/graph/node.ts";
import { partial, varyingArguments } from "./partials.ts";

/** scale · vector. Scalar factors are kept apart, since multiplying them costs no sweep. */
export interface Adjoint {
  readonly scale: Value;
  readonly vector: Value;
}

function times(graph: Graph, { scale, vector }: Adjoint, factors: readonly Value[]): Adjoint {
  for (const factor of factors) {
    if (lengthOf(factor) === 0) scale = graph.apply("chain", scale, factor);
    // As a node, a constant vector is held once, and counts against the limit of memory.
    else vector = graph.node(graph.apply("chain", vector, factor));
  }
  return { scale, vector };
}

export function expand(graph: Graph, { scale, vector }: Adjoint): Value {
  return graph.apply("chain", scale, vector);
}

export function addAdjoints(graph: Graph, parts: readonly Adjoint[]): Adjoint {
  return parts.reduce((a, b) => {
    if (a.vector === b.vector) return { scale: graph.apply("add", a.scale, b.scale), vector: a.vector };
    if (a.scale === b.scale) return { scale: a.scale, vector: graph.apply("add", a.vector, b.vector) };
    if (typeof a.scale === "number" && b.scale === -a.scale) {
      return { scale: a.scale, vector: graph.apply("sub", a.vector, b.vector) };
    }
    return { scale: 1, vector: graph.apply("add", expand(graph, a), expand(graph, b)) };
  });
}

/** The derivative of seed · root, turn by turn, by each input of the loop: its scalars and its indexed variables. */
export function loopAdjoints(graph: Graph, root: Node, seed: Value): Map<Node, Adjoint[]> {
  const adjoints = new Map([[root, [times(graph, { scale: 1, vector: 1 }, [seed])]]]);
  for (const node of loopBody([root]).reverse()) {
    const parts = adjoints.get(node);
    if (!parts || node.length === 0 || node.op === "variable") continue;
    adjoints.delete(node);
    const adjoint = addAdjoints(graph, parts);
    for (const k of varyingArguments(node)) {
      const share = times(graph, adjoint, partial(graph, node, k));
      const known = adjoints.get(node.args[k]);
      if (known) known.push(share);
      else adjoints.set(node.args[k], [share]);
    }
  }
  return adjoints;
}
