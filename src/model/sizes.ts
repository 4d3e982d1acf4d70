// Which solvers can take a model of a given size.
import { grouped } from "./faults.ts";
import { affineNodes } from "./graph/degree.ts";
import { InputError } from "./input-error.ts";
import { EXACT_LIMITS, type SizeLimits } from "./limits.ts";
import type { Model } from "./model.ts";
import { type MatrixForm, matrixFormOf } from "./structure/index.ts";

/** Says how a model passes some limits; null if it does not. */
export function excessOver(limits: SizeLimits, { dimension, rowCount }: Model): string | null {
  if (dimension > limits.dimension) {
    return `The variables hold ${grouped(dimension)} numbers; the limit is ${grouped(limits.dimension)}`;
  }
  if (rowCount <= limits.constraints) return null;
  return `There are ${grouped(rowCount)} constraints; the limit is ${grouped(limits.constraints)}`;
}

export function hasTooManyNonzeros({ rows }: MatrixForm): boolean {
  return rows.values.length > EXACT_LIMITS.nonzeros;
}

function isAffine({ objective, rows }: Model): boolean {
  const outputs = [objective, ...rows.map(({ node }) => node)];
  const affine = affineNodes(outputs);
  return outputs.every((node) => affine.has(node));
}

/** Whether a model is too large for the searches. Throws an InputError if the exact solver cannot take it either. */
export function isExactOnly(model: Model, limits: SizeLimits): boolean {
  const excess = excessOver(limits, model);
  if (!excess) return false;
  const form = matrixFormOf(model);
  if (form && !hasTooManyNonzeros(form)) return true;
  const most = grouped(EXACT_LIMITS.nonzeros);
  // A linear model has no form only where it is far too large to write out.
  if (form || isAffine(model)) {
    const count = form ? grouped(form.rows.values.length) : "too many";
    const message = `The constraints have ${count} nonzero coefficients; the limit is ${most}.`;
    throw new InputError("invalid-request", "/problem/constraints", message);
  }
  const pointer = model.dimension > limits.dimension ? "/problem/variables" : "/problem/constraints";
  const larger = `a linear, mixed-integer linear or convex quadratic model with at most ${most} nonzero coefficients`;
  throw new InputError("invalid-request", pointer, `${excess}. Only ${larger} may be larger.`);
}
