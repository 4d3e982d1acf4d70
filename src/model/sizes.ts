// Which solvers can take a model of a given size.
import { grouped } from "./faults.ts";
import { affineNodes } from "./graph/degree.ts";
import { InputError } from "./input-error.ts";
import { EXACT_LIMITS, type SizeLimits, SPARSE_LIMITS } from "./limits.ts";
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

/** What is left to run on a problem that is too large for the dense searches. Neither holds for any other. */
export interface Restrictions {
  /** It is of a kind that is solved exactly. */
  readonly exactOnly: boolean;
  /** It is left to the parts whose cost follows its nonzeros. */
  readonly sparseOnly: boolean;
}

/** Throws an InputError if no solver can take the model. */
export function restrictionsOf(model: Model | null, limits: SizeLimits): Restrictions {
  if (!model || !excessOver(limits, model)) return { exactOnly: false, sparseOnly: false };
  const form = matrixFormOf(model);
  if (form && !hasTooManyNonzeros(form)) return { exactOnly: true, sparseOnly: false };
  const most = grouped(EXACT_LIMITS.nonzeros);
  // A linear model has no form only where it is far too large to write out.
  if (form || isAffine(model)) {
    const count = form ? grouped(form.rows.values.length) : "too many";
    const message = `The constraints have ${count} nonzero coefficients; the limit is ${most}.`;
    throw new InputError("invalid-request", "/problem/constraints", message);
  }
  const excess = excessOver(SPARSE_LIMITS, model);
  if (!excess) return { exactOnly: false, sparseOnly: true };
  const pointer = model.dimension > SPARSE_LIMITS.dimension ? "/problem/variables" : "/problem/constraints";
  const larger = `a linear, mixed-integer linear or convex quadratic model with at most ${most} nonzero coefficients`;
  throw new InputError("invalid-request", pointer, `${excess}. Only ${larger} may be larger.`);
}
