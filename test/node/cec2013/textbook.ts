// The 28 formulas written out plainly, less their optima: an oracle that shares only its constants with the kernel.
import { readFileSync } from "node:fs";

const { abs, cos, exp, floor, log, min, PI, sign, sin, sqrt } = Math;
type Vector = number[];
type Turn = (v: Vector) => Vector;
type Basic = (s: Vector, A: Turn, B: Turn, o: Vector) => number;

const sections = new Map<string, Float64Array>();
function section(name: string) {
  const file = new URL(`../../../kernel/cec2013/sections/${name}.f64`, import.meta.url);
  if (!sections.has(name)) sections.set(name, new Float64Array(new Uint8Array(readFileSync(file)).buffer));
  return sections.get(name) as Float64Array;
}

export const shiftOf = (k: number, D: number) => [...section("shifts").subarray(k * D, (k + 1) * D)];
const sum = (v: Vector, term = (z: number, _i: number) => z) => v.reduce((total, z, i) => total + term(z, i), 0);
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const ramp = (v: Vector, i: number) => i / (v.length - 1);
const next = (v: Vector, i: number) => v[(i + 1) % v.length];
const scale = (factor: number, v: Vector) => v.map((z) => factor * z);
const L = (a: number, v: Vector) => v.map((z, i) => z * a ** (ramp(v, i) / 2));
const asy = (b: number, v: Vector, u: Vector) => v.map((z, i) => (z > 0 ? z ** (1 + b * ramp(v, i) * sqrt(z)) : u[i]));
const T = (A: Turn, t: Vector) => asy(0.5, A(t), t);
const R = (a: number, b: number) => 100 * (a * a - b) ** 2 + (a - 1) ** 2;
const ripples = (z: Vector) => 10 * sum(z, (v) => 1 - cos(2 * PI * v));
const rotation = (k: number) => (v: Vector) => {
  const matrices = section(`matrices-${v.length}`);
  return v.map((_, i) => sum(v, (z, j) => z * matrices[(k * v.length + i) * v.length + j]));
};
const osz = (v: Vector) =>
  v.map((z, i) => {
    if (z === 0 || (i > 0 && i < v.length - 1)) return z;
    const [h, c1, c2] = [log(abs(z)), ...(z > 0 ? [10, 7.9] : [5.5, 3.1])];
    return sign(z) * exp(h + 0.049 * (sin(c1 * h) + sin(c2 * h)));
  });

const unrotated =
  (basic: Basic): Basic =>
  (s, _A, _B, o) =>
    basic(s, Array.from, Array.from, o);
const sphere: Basic = (s) => sum(s, (z) => z * z);
const elliptic: Basic = (s, A) => sum(osz(A(s)), (z, i) => 10 ** (6 * ramp(s, i)) * z * z);
const cigar: Basic = (s, A, B) => sum(B(T(A, s)), (z, i) => (i ? 1e6 : 1) * z * z);
const discus: Basic = (s, A) => sum(osz(A(s)), (z, i) => (i ? 1 : 1e6) * z * z);
const powers: Basic = (s, A) => sqrt(sum(A(s), (z, i) => abs(z) ** (2 + floor((4 * i) / (s.length - 1)))));
const rosenbrock: Basic = (s, A) => {
  const z = A(scale(0.02048, s));
  return sum(z.slice(1), (v, i) => R(z[i] + 1, v + 1));
};
const schaffer7: Basic = (s, A, B) => {
  const z = B(L(10, T(A, s)));
  const radii = z.slice(1).map((v, i) => Math.hypot(z[i], v));
  return (sum(radii, (q) => sqrt(q) * (1 + sin(50 * q ** 0.2) ** 2)) / radii.length) ** 2;
};
const ackley: Basic = (s, A, B) => {
  const z = B(L(10, T(A, s)));
  const mean = (term: (v: number) => number) => sum(z, term) / z.length;
  return 20 + Math.E - 20 * exp(-0.2 * sqrt(mean((v) => v * v))) - exp(mean((v) => cos(2 * PI * v)));
};
const W = (v: number) => sum(range(0, 20), (k) => 0.5 ** k * cos(2 * PI * 3 ** k * (v + 0.5)));
const weierstrass: Basic = (s, A, B) => sum(B(L(10, T(A, scale(0.005, s)))), W) - s.length * W(0);
const griewank: Basic = (s, A) => {
  const z = L(100, A(scale(6, s)));
  return 1 + sum(z, (v) => v * v) / 4000 - z.reduce((product, v, i) => product * cos(v / sqrt(i + 1)), 1);
};
const rastriginAfter =
  (step: (v: number) => number): Basic =>
  (s, A, B) => {
    const v = A(scale(0.0512, s)).map(step);
    const z = A(L(10, B(asy(0.2, osz(v), v))));
    return sum(z, (w) => w * w) + ripples(z);
  };
const rastrigin = rastriginAfter((v) => v);
const stepped = rastriginAfter((v) => (abs(v) > 0.5 ? floor(2 * v + 0.5) / 2 : v));
const schwefel: Basic = (s, A) =>
  sum(L(10, A(scale(10, s))), (v) => {
    const z = v + 420.9687462275036;
    const w = abs(z) <= 500 ? abs(z) : 500 - (abs(z) % 500);
    return 418.9828872724338 - sign(z) * w * sin(sqrt(w)) + Math.max(0, abs(z) - 500) ** 2 / (10000 * s.length);
  });
const K = (v: number) => sum(range(1, 32), (j) => abs(2 ** j * v - floor(2 ** j * v + 0.5)) / 2 ** j);
const katsuura: Basic = (s, A, B) => {
  const factors = B(L(100, A(scale(0.05, s)))).map((z, i) => (1 + (i + 1) * K(z)) ** (10 / s.length ** 1.2));
  return (10 / s.length ** 2) * (factors.reduce((a, b) => a * b) - 1);
};
const lunacek: Basic = (s, A, B, o) => {
  const t = s.map((v, i) => (o[i] < 0 ? -0.2 : 0.2) * v);
  const c = 1 - 1 / (2 * sqrt(s.length + 20) - 8.2);
  const funnels = [sum(t, (v) => v * v), s.length + c * sum(t, (v) => (v + 2.5 + sqrt(5.25 / c)) ** 2)];
  return min(...funnels) + ripples(B(L(100, A(t))));
};
const griewankOfRosenbrock: Basic = (s) => {
  const terms = s.map((v, i) => R(0.05 * v + 1, 0.05 * next(s, i) + 1));
  return sum(terms, (r) => (r * r) / 4000 - cos(r) + 1);
};
const schaffer6: Basic = (s, A, B) => {
  const radii = B(T(A, s)).map((v, i, z) => v * v + next(z, i) ** 2);
  return sum(radii, (q) => 0.5 + (sin(sqrt(q)) ** 2 - 0.5) / (1 + 0.001 * q) ** 2);
};

// biome-ignore format: five functions to a line
const BASICS = [
  sphere, elliptic, cigar, discus, unrotated(powers),
  rosenbrock, schaffer7, ackley, weierstrass, griewank,
  unrotated(rastrigin), rastrigin, stepped, unrotated(schwefel), schwefel,
  katsuura, unrotated(lunacek), lunacek, griewankOfRosenbrock, schaffer6,
];
// biome-ignore format: one function to a line, as its components, their λ and their σ
const COMPOSITIONS: [Basic[], Vector, Vector][] = [
  [[rosenbrock, powers, cigar, discus, sphere], [1, 1e-6, 1e-26, 1e-6, 0.1], [10, 20, 30, 40, 50]],
  [[schwefel, schwefel, schwefel].map(unrotated), [1, 1, 1], [20, 20, 20]],
  [[schwefel, schwefel, schwefel], [1, 1, 1], [20, 20, 20]],
  [[schwefel, rastrigin, weierstrass], [0.25, 1, 2.5], [20, 20, 20]],
  [[schwefel, rastrigin, weierstrass], [0.25, 1, 2.5], [10, 30, 50]],
  [[schwefel, rastrigin, elliptic, weierstrass, griewank], [0.25, 1, 1e-7, 2.5, 10], [10, 10, 10, 10, 10]],
  [[griewank, rastrigin, schwefel, weierstrass, sphere], [100, 10, 2.5, 25, 0.1], [10, 10, 10, 20, 20]],
  [[griewankOfRosenbrock, schaffer7, schwefel, schaffer6, sphere], [2.5, 0.0025, 2.5, 0.0005, 0.1], [10, 20, 30, 40, 50]],
];

function component(basic: Basic, k: number, x: Vector) {
  const o = shiftOf(k, x.length);
  const s = x.map((v, i) => v - o[i]);
  return basic(s, rotation(k), rotation(k + 1), o);
}

export function textbookError(n: number, x: Vector) {
  if (n <= 20) return component(BASICS[n - 1], 0, x);
  const [basics, lambdas, sigmas] = COMPOSITIONS[n - 21];
  const falling = sigmas.map((sigma, k) => {
    const d = component(sphere, k, x);
    return d === 0 ? 1e99 : exp(-d / (2 * x.length * sigma * sigma)) / sqrt(d);
  });
  const weights = sum(falling) === 0 ? falling.map(() => 1) : falling;
  return sum(weights, (w, k) => w * (lambdas[k] * component(basics[k], k, x) + 100 * k)) / sum(weights);
}
