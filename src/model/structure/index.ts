// Sees when a model is linear, mixed-integer linear or a convex quadratic, and gives it as a matrix.
import { type Node, reachable } from "../graph/node.ts";
import type { Model } from "../model.ts";
import type { MatrixForm } from "./form.ts";
import { lift } from "./lifting.ts";
import { positionsOf } from "./positions.ts";

export type { MatrixForm, MatrixRows } from "./form.ts";

/** A graph with any other operation is not worth writing out. */
const PROMISING_OPS = new Set<Node["op"]>([
  ...(["constant", "variable", "add", "sub", "neg", "mul", "div", "sum", "select", "square", "pow"] as const),
  ...(["abs", "min", "max", "minOver", "maxOver", "interp"] as const),
]);

const forms = new WeakMap<Model, MatrixForm | null>();

function findForm(model: Model): MatrixForm | null {
  const nodes = reachable([model.objective, ...model.rows.map(({ node }) => node)]);
  const view = nodes.every(({ op }) => PROMISING_OPS.has(op)) ? model.scalar() : null;
  if (!view) return null;
  const equalities = new Uint8Array(model.rowCount);
  for (const { from, step, count, equality } of model.rows) {
    for (let k = 0; k < count; k++) equalities[from + k * step] = Number(equality);
  }
  const positions = positionsOf(view, model, equalities);
  return positions && lift(view, model, equalities, positions);
}

/** Null for a model of any other kind. It is found when first asked for, and then kept. */
export function matrixFormOf(model: Model): MatrixForm | null {
  if (!forms.has(model)) forms.set(model, findForm(model));
  return forms.get(model) ?? null;
}
