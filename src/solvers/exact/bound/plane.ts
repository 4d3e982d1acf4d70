import { ROUNDING } from "../simplex/program.ts";

/** Σ weight·node >= least. */
export interface Inequality {
  nodes: number[];
  weights: number[];
  least: number;
}

/** An inequality that is written in place. */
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

  set({ nodes, weights, least }: Inequality): true {
    this.count = 0;
    this.least = least;
    for (let k = 0; k < nodes.length; k++) this.add(nodes[k], weights[k]);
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
