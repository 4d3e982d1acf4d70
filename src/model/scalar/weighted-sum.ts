import { productError, sumError } from "../../math/elementary.ts";

/** A bound on the rounding error of a·b. */
function roundingOfProduct(a: number, b: number): number {
  const error = Math.abs(productError(a, b));
  if (error >= 0) return error;
  return a === 0 || b === 0 || !Number.isFinite(a * b) ? 0 : Math.abs(a * b) * Number.EPSILON + Number.MIN_VALUE;
}

/** A number made of the model's constants, with a bound on how far it is from what exact arithmetic would give. */
export interface Weight {
  value: number;
  error: number;
}

export const UNIT: Readonly<Weight> = { value: 1, error: 0 };

export function exact(value: number): Weight {
  return { value, error: 0 };
}

export function times({ value, error }: Weight, factor: number, factorError = 0): Weight {
  const inherited = error * Math.abs(factor) + factorError * Math.abs(value) + error * factorError;
  return { value: value * factor, error: (inherited || 0) + roundingOfProduct(value, factor) };
}

export function over({ value, error }: Weight, divisor: number): Weight {
  const quotient = value / divisor;
  const isExact = !Number.isFinite(quotient) || (quotient * divisor === value && !roundingOfProduct(quotient, divisor));
  const rounding = isExact ? 0 : Math.abs(quotient) * Number.EPSILON + Number.MIN_VALUE;
  return { value: quotient, error: (error / Math.abs(divisor) || 0) + rounding };
}

function addInto(total: Weight, { value, error }: Weight): void {
  total.error += error + (Math.abs(sumError(total.value, value)) || 0);
  total.value += value;
}

/** A sum being gathered: a constant, and a weight for each of some nodes. */
export class WeightedSum {
  readonly constant: Weight = { value: 0, error: 0 };
  readonly terms = new Map<number, Weight>();
  /** Whether a long sum was copied into it. */
  holdsLongSum = false;

  addConstant(weight: Weight): void {
    addInto(this.constant, weight);
  }

  addTerm(node: number, weight: Weight): void {
    const known = this.terms.get(node);
    if (known) addInto(known, weight);
    else this.terms.set(node, { value: weight.value, error: weight.error });
  }
}
