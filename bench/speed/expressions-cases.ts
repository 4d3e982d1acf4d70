// Four formulas, each as our text, as a JavaScript loop, as JavaScript vector sweeps, and for mathjs.
import type { Evaluator } from "../../src/evaluate/evaluator.ts";
import { buildProblem } from "../../src/evaluate/problem.ts";
import type { ExpressionSpec } from "../../src/model/spec.ts";

/** The value at the point that begins at `at`. */
export type PointFunction = (points: Float64Array, at: number) => number;

export interface ExpressionCase {
  name: string;
  spec: ExpressionSpec;
  loop: PointFunction;
  /** What an interpreter with no Wasm could do at best: one JavaScript loop for each operation, and no dispatch. */
  swept: PointFunction;
  /** Written out over x0, x1, ..., since mathjs is slower still with its own indexing. */
  mathjs: string;
}

export function series<T>(length: number, entry: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => entry(index));
}

export function compileExpression(spec: ExpressionSpec): Evaluator {
  return buildProblem(spec).evaluator as Evaluator;
}

function vectorProblem(expression: string, size: number, data?: ExpressionSpec["data"]): ExpressionSpec {
  return { kind: "expression", expression, variables: [{ name: "x", size, lower: 0.1, upper: 2 }], data };
}

type Vector = Float64Array;
const sweep = {
  copy(to: Vector, from: Vector, at: number): void {
    for (let k = 0; k < to.length; k++) to[k] = from[at + k];
  },
  gather(to: Vector, from: Vector, at: number, places: Int32Array): void {
    for (let k = 0; k < to.length; k++) to[k] = from[at + places[k]];
  },
  /** to = a·scale + b */
  scaleAdd(to: Vector, a: Vector, scale: number, b: Vector): void {
    for (let k = 0; k < to.length; k++) to[k] = a[k] * scale + b[k];
  },
  affine(to: Vector, a: Vector, scale: number, shift: number): void {
    for (let k = 0; k < to.length; k++) to[k] = a[k] * scale + shift;
  },
  mul(to: Vector, a: Vector, b: Vector): void {
    for (let k = 0; k < to.length; k++) to[k] = a[k] * b[k];
  },
  subSquareAdd(to: Vector, a: Vector, b: Vector): void {
    for (let k = 0; k < to.length; k++) to[k] += (a[k] - b[k]) * (a[k] - b[k]);
  },
  invert(a: Vector): void {
    for (let k = 0; k < a.length; k++) a[k] = 1 / a[k];
  },
  cos(a: Vector): void {
    for (let k = 0; k < a.length; k++) a[k] = Math.cos(a[k]);
  },
  exp(a: Vector): void {
    for (let k = 0; k < a.length; k++) a[k] = Math.exp(a[k]);
  },
  sum(a: Vector): number {
    let total = 0;
    for (let k = 0; k < a.length; k++) total += a[k];
    return total;
  },
};
const registers = (length: number): Vector[] => series(3, () => new Float64Array(length));

function rastrigin(): ExpressionCase {
  const [u, v] = registers(30);
  return {
    name: "Rastrigin-30",
    spec: vectorProblem("sum(x[i]^2 - 10*cos(2*pi*x[i]) + 10 for i in 0..len(x)-1)", 30),
    mathjs: series(30, (i) => `(x${i}^2 - 10*cos(2*pi*x${i}) + 10)`).join(" + "),
    loop(x, at) {
      let total = 0;
      for (let i = at; i < at + 30; i++) total += x[i] * x[i] - 10 * Math.cos(2 * Math.PI * x[i]) + 10;
      return total;
    },
    swept(x, at) {
      sweep.copy(u, x, at);
      sweep.affine(v, u, 2 * Math.PI, 0);
      sweep.cos(v);
      sweep.mul(u, u, u);
      sweep.scaleAdd(u, v, -10, u);
      return sweep.sum(u) + 300;
    },
  };
}

function rosenbrock(): ExpressionCase {
  const [u, v, w] = registers(29);
  return {
    name: "Rosenbrock-30",
    spec: vectorProblem("sum(100*(x[i+1] - x[i]^2)^2 + (x[i] - 1)^2 for i in 0..len(x)-2)", 30),
    mathjs: series(29, (i) => `100*(x${i + 1} - x${i}^2)^2 + (x${i} - 1)^2`).join(" + "),
    loop(x, at) {
      let total = 0;
      for (let i = at; i < at + 29; i++) {
        const valley = x[i + 1] - x[i] * x[i];
        const offset = x[i] - 1;
        total += 100 * valley * valley + offset * offset;
      }
      return total;
    },
    swept(x, at) {
      sweep.copy(u, x, at);
      sweep.copy(v, x, at + 1);
      sweep.mul(w, u, u);
      sweep.affine(u, u, 1, -1);
      sweep.mul(u, u, u);
      sweep.scaleAdd(v, w, -1, v);
      sweep.mul(v, v, v);
      sweep.scaleAdd(u, v, 100, u);
      return sweep.sum(u);
    },
  };
}

export function exponentialFit(count: number): ExpressionCase {
  const t = Float64Array.from(series(count, (i) => (5 * i) / count));
  const y = t.map((time, i) => 1.5 * Math.exp(-0.7 * time) + 0.3 + 0.01 * Math.sin(i));
  const [u] = registers(count);
  const text = "sum((x[0]*exp(-x[1]*t[i]) + x[2] - y[i])^2 for i in 0..len(t)-1)";
  return {
    name: `Exponential fit, ${count} points`,
    spec: vectorProblem(text, 3, { t: [...t], y: [...y] }),
    mathjs: series(count, (i) => `(x0*exp(-x1*${t[i]}) + x2 - ${y[i]})^2`).join(" + "),
    loop(x, at) {
      const height = x[at];
      const rate = -x[at + 1];
      const floor = x[at + 2];
      let total = 0;
      for (let i = 0; i < t.length; i++) {
        const residual = height * Math.exp(rate * t[i]) + floor - y[i];
        total += residual * residual;
      }
      return total;
    },
    swept(x, at) {
      sweep.affine(u, t, -x[at + 1], 0);
      sweep.exp(u);
      sweep.affine(u, u, x[at], x[at + 2]);
      sweep.scaleAdd(u, y, -1, u);
      sweep.mul(u, u, u);
      return sweep.sum(u);
    },
  };
}

function lennardJones(): ExpressionCase {
  const pairs = series(13, (i) => series(12 - i, (k) => [3 * i, 3 * (i + 1 + k)])).flat();
  const [firsts, seconds] = [0, 1].map((side) => Int32Array.from(pairs, (pair) => pair[side]));
  const [u, v, w] = registers(pairs.length);
  const distance = `(${series(3, (k) => `(x[3*i+${k}] - x[3*j+${k}])^2`).join(" + ")})`;
  const written = ([i, j]: number[]): string =>
    `s = 1/(${series(3, (k) => `(x${i + k} - x${j + k})^2`).join(" + ")})^3; total = total + s*s - s;`;
  return {
    name: "Lennard-Jones, 13 atoms",
    spec: vectorProblem(`4*sum(sum(1/${distance}^6 - 1/${distance}^3 for j in i+1..12) for i in 0..11)`, 39),
    mathjs: `total = 0; ${pairs.map(written).join(" ")} 4*total`,
    loop(x, at) {
      let total = 0;
      for (let i = at; i < at + 36; i += 3) {
        for (let j = i + 3; j < at + 39; j += 3) {
          const dx = x[i] - x[j];
          const dy = x[i + 1] - x[j + 1];
          const dz = x[i + 2] - x[j + 2];
          const squared = dx * dx + dy * dy + dz * dz;
          const attraction = 1 / (squared * squared * squared);
          total += attraction * attraction - attraction;
        }
      }
      return 4 * total;
    },
    swept(x, at) {
      w.fill(0);
      for (let axis = 0; axis < 3; axis++) {
        sweep.gather(u, x, at + axis, firsts);
        sweep.gather(v, x, at + axis, seconds);
        sweep.subSquareAdd(w, u, v);
      }
      sweep.mul(u, w, w);
      sweep.mul(u, u, w);
      sweep.invert(u);
      sweep.mul(v, u, u);
      sweep.scaleAdd(v, u, -1, v);
      return 4 * sweep.sum(v);
    },
  };
}

export function expressionCases(): ExpressionCase[] {
  return [rastrigin(), rosenbrock(), exponentialFit(250), lennardJones()];
}
