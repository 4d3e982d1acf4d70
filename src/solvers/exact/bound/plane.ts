import { ROUNDING } from "../simplex/program.ts";
import { Family, type Recipe } from "./basis.ts";

/** The recipe of Σ weight·node >= least, which holds for the whole problem. */
export function fixedPlane(terms: Iterable<[node: number, weight: number]>, least: number): Recipe {
  return { family: Family.fixed, node: 0, side: 0, at: [least, ...[...terms].flat()] };
}

export function violationOfFixed({ at }: Recipe, values: Float64Array): number {
  let total = at[0];
  for (let k = 1; k < at.length; k += 2) total -= at[k + 1] * values[at[k]];
  return total;
}

/** An inequality, Σ weight·node >= least, that is written in place. */
export class Plane {
  count = 0;
  least = 0;
  readonly nodes: number[] = [];
  readonly weights: number[] = [];

  /** Begins side·(node - constant) >= 0. The constant was computed from numbers of this `size`. */
  begin(node: number, side: number, constant: number, size: number): void {
    this.count = 0;
    this.least = side * constant - ROUNDING * size;
    this.add(node, side);
  }

  clear(): void {
    this.count = this.least = 0;
  }

  /** Becomes a `fixedPlane`. */
  set(at: readonly number[]): true {
    this.count = 0;
    this.least = at[0];
    for (let k = 1; k < at.length; k += 2) this.add(at[k] | 0, at[k + 1]);
    return true;
  }

  add(node: number, weight: number): void {
    this.nodes[this.count] = node;
    this.weights[this.count++] = weight;
  }

  /** By how much a point breaks it. */
  violation(values: Float64Array): number {
    let total = this.least;
    for (let k = 0; k < this.count; k++) total -= this.weights[k] * values[this.nodes[k]];
    return total;
  }

  isFinite(): boolean {
    let size = Math.abs(this.least);
    for (let k = 0; k < this.count; k++) size += Math.abs(this.weights[k]);
    return size < Infinity;
  }
}
