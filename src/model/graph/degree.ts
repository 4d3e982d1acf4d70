// Which variables some nodes are affine in. A set of variables is a bigint, with one bit for each.
import { linearArguments, type Node, reachable } from "./node.ts";

const ADDITIVE = new Set(["add", "sub", "neg", "sum", "select"]);

interface Curvature {
  used: bigint;
  /** The variables that pass through something other than sums and products. */
  curved: bigint;
  /** For a set of variables, those that it is multiplied by. */
  products: Map<bigint, bigint>;
}

function placesOf({ value }: Node): bigint {
  let set = 0n;
  for (const place of typeof value === "number" ? [value] : new Set(value)) set |= 1n << BigInt(place);
  return set;
}

function curvatureOf(roots: readonly Node[]): Curvature {
  const sets = new Map<Node, bigint>();
  const found: Curvature = { used: 0n, curved: 0n, products: new Map() };
  for (const node of reachable(roots)) {
    const [a = 0n, b = 0n, c = 0n] = node.args.map((arg) => sets.get(arg));
    const set = node.op === "variable" ? placesOf(node) : a === b || b === 0n ? (c ? a | c : a) : a | b | c;
    sets.set(node, set);
    if (node.op === "variable") found.used |= set;
    else if (node.op === "div") found.curved |= b;
    else if (node.op !== "mul") found.curved |= ADDITIVE.has(node.op) ? 0n : set;
    else if (a && b) found.products.set(a, (found.products.get(a) ?? 0n) | b);
  }
  return found;
}

/** Those of the roots, and of the nodes below them, that are affine in all the variables. */
export function affineNodes(roots: readonly Node[]): Set<Node> {
  const affine = new Set<Node>();
  for (const node of reachable(roots, linearArguments)) {
    const terms = linearArguments(node);
    if (node.args.length === 0 || (terms.length > 0 && terms.every((term) => affine.has(term)))) affine.add(node);
  }
  return affine;
}

/** A maximal set of variables in which all the roots are jointly affine, taken greedily in declared order. */
export function affineVariables(roots: readonly Node[], dimension: number): Uint8Array {
  const { used, curved, products } = curvatureOf(roots);
  const chosen = new Uint8Array(dimension);
  let barred = curved | ~used;
  for (let place = 0; place < dimension; place++) {
    const bit = 1n << BigInt(place);
    if (barred & bit) continue;
    let partners = 0n;
    for (const [a, b] of products) {
      if (a & bit) partners |= b;
      if (b & bit) partners |= a;
    }
    if (partners & bit) continue;
    chosen[place] = 1;
    barred |= partners;
  }
  return chosen;
}
