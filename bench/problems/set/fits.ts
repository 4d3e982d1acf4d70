// Fits to data made from the model itself, so that the optimum is 0, and least-squares classics of Moré, Garbow and Hillstrom.
import { type Entry, entry, numbered, range, reals, times } from "../entry.ts";

type Bounds = Record<string, [number, number]>;

function fit(
  name: string,
  model: string,
  bounds: Bounds,
  t: number[],
  truth: (t: number) => number,
  loss = "($)^2",
): Entry {
  const y = t.map(truth);
  const power = loss.includes("^2") ? 2 : 1;
  const size = y.reduce((sum, value) => sum + Math.abs(value) ** power, 0);
  const expression = `sum(${loss.replace("$", `${model} - y[i]`)} for i in 0..len(t)-1)`;
  return entry(name, 0, expression, reals(bounds), { data: { t, y }, tolerance: size * 1e-7 ** power });
}

function grid(count: number, from: number, to: number): number[] {
  return range(count).map((i) => from + ((to - from) * i) / (count - 1));
}

const { exp, sin, cos } = Math;
const lorentzian = (t: number, height: number, at: number, width: number): number =>
  height / (1 + ((t - at) / width) ** 2);

export const FITS: Entry[] = [
  fit(
    "damped-oscillation",
    "a*exp(-k*t[i])*cos(w*t[i] + p) + c",
    { a: [0, 100], k: [0, 10], w: [0, 30], p: [-4, 4], c: [-50, 50] },
    grid(200, 0, 20),
    (t) => 3.1 * exp(-0.11 * t) * cos(7.3 * t + 0.6) + 12,
  ),
  fit(
    "diode",
    "s*(exp(t[i]/(n*0.02585)) - 1) + t[i]/r",
    { s: [0, 1e-3], n: [0.5, 5], r: [1, 1e9] },
    grid(40, 0.01, 0.6),
    (t) => 2e-12 * (exp(t / (1.3 * 0.02585)) - 1) + t / 4e5,
  ),
  fit(
    "arrhenius",
    "a*exp(-en/(8.314*t[i]))",
    { a: [0, 1e16], en: [0, 1e6] },
    grid(12, 300, 420),
    (t) => 4e11 * exp(-87000 / (8.314 * t)),
  ),
  fit(
    "dose-response",
    "lo + (hi - lo)/(1 + (c/t[i])^h)",
    { lo: [-100, 100], hi: [0, 1000], c: [1e-12, 1], h: [0.1, 10] },
    grid(16, -10, -4).map((power) => 10 ** power),
    (t) => 4 + 91 / (1 + (3e-8 / t) ** 1.4),
  ),
  fit(
    "three-peaks",
    "a/(1 + ((t[i]-p)/u)^2) + b/(1 + ((t[i]-q)/v)^2) + c/(1 + ((t[i]-r)/w)^2) + d",
    {
      a: [0, 100],
      p: [0, 2000],
      u: [0.1, 100],
      b: [0, 100],
      q: [0, 2000],
      v: [0.1, 100],
      c: [0, 100],
      r: [0, 2000],
      w: [0.1, 100],
      d: [-10, 10],
    },
    grid(300, 400, 700),
    (t) => lorentzian(t, 9, 452, 3) + lorentzian(t, 4, 461, 6) + lorentzian(t, 0.7, 640, 2) + 0.3,
  ),
  fit(
    "two-tones",
    "a*sin(u*t[i] + p) + b*sin(v*t[i] + q)",
    { a: [0, 10], u: [0, 15], p: [0, 6.3], b: [0, 10], v: [0, 15], q: [0, 6.3] },
    grid(150, 0, 30),
    (t) => 2 * sin(2.7 * t + 1) + 0.4 * sin(11.9 * t + 4),
  ),
  fit(
    "broken-line",
    "c + if(t[i] < k, a, b)*(t[i] - k)",
    { a: [-10, 10], b: [-10, 10], c: [-100, 100], k: [0, 50] },
    grid(40, 0, 50),
    (t) => 7 + (t < 31.4 ? 0.5 : -2) * (t - 31.4),
  ),
  fit(
    "absolute-deviations",
    "a*exp(-k*t[i]) + b*exp(-m*t[i]) + c",
    { a: [0, 100], k: [0, 10], b: [0, 100], m: [0, 10], c: [-5, 5] },
    grid(40, 0, 10),
    (t) => 5 * exp(-0.4 * t) + 2 * exp(-2.5 * t) + 0.3,
    "abs($)",
  ),
  fit(
    "fm-sound",
    "a*sin(u*t[i] + b*sin(v*t[i] + c*sin(w*t[i])))",
    Object.fromEntries([..."aubvcw"].map((name) => [name, [-6.4, 6.35]])),
    grid(101, 0, 2 * Math.PI),
    (t) => sin(5 * t - 1.5 * sin(4.8 * t + 2 * sin(4.9 * t))),
  ),
  entry(
    "brown-dennis",
    85822.2016264,
    "sum(((x1 + i/5*x2 - exp(i/5))^2 + (x3 + x4*sin(i/5) - cos(i/5))^2)^2 for i in 1..20)",
    numbered(...times<[number, number]>(4, [-100, 150])),
  ),
  entry(
    "jennrich-sampson",
    124.362182356,
    "sum((2 + 2*i - exp(i*x1) - exp(i*x2))^2 for i in 1..10)",
    numbered([-100, 50], [-100, 50]),
  ),
  entry(
    "powell-badly-scaled",
    0,
    "(1e4*x1*x2 - 1)^2 + (exp(-x1) + exp(-x2) - 1.0001)^2",
    numbered([-10, 100], [-10, 100]),
    { tolerance: 1e-18 },
  ),
  entry("brown-badly-scaled", 0, "(x1 - 1e6)^2 + (x2 - 2e-6)^2 + (x1*x2 - 2)^2", numbered([-1e8, 1e9], [-1e8, 1e9]), {
    tolerance: 1e-15,
  }),
];
