// Chooses instructions: an operation whose only reader is the next one joins it, and saves a sweep.
import type { Node } from "../../../model/graph/node.ts";

export interface Selection {
  readonly op: string;
  readonly inputs: readonly Node[];
}

/** For an outer operation, the fused instruction for each inner one. */
const FUSED: Record<string, Record<string, string>> = {
  add: { mul: "mulAdd", add: "addAdd" },
  sub: { mul: "mulSub" },
  subFrom: { mul: "mulSubFrom" },
  mul: { mul: "mulMul", add: "addMul", sub: "subMul" },
  square: { mul: "mulSquare", sub: "subSquare" },
  sum: { mul: "dot" },
};

function asBinary({ op, args }: Node): Selection {
  return op === "square" ? { op: "mul", inputs: [args[0], args[0]] } : { op, inputs: args };
}

/** `isPrivate` tells whether a node has one reader, and so need not be stored. */
export function select(op: string, args: readonly Node[], isPrivate: (node: Node) => boolean): Selection {
  if (!(op in FUSED)) return { op, inputs: args };
  const candidates = [...args.keys()].filter((k) => isPrivate(args[k]));
  for (const k of op === "add" ? candidates : []) {
    const [difference] = args[k].args;
    if (args[k].op === "square" && difference.op === "sub" && isPrivate(difference)) {
      return { op: "subSquareAdd", inputs: [...difference.args, args[1 - k]] };
    }
  }
  for (const k of candidates.reverse()) {
    const inner = asBinary(args[k]);
    const fused = FUSED[op === "sub" && k === 1 ? "subFrom" : op][inner.op];
    if (fused) return { op: fused, inputs: [...inner.inputs, ...args.filter((_, other) => other !== k)] };
  }
  return { op, inputs: args };
}

export function countReaders(readers: Iterable<readonly Node[]>): Map<Node, number> {
  const counts = new Map<Node, number>();
  for (const inputs of readers) for (const node of inputs) counts.set(node, (counts.get(node) ?? 0) + 1);
  return counts;
}
