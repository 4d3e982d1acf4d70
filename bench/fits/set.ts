// Fits as people meet them, in their own units. The data are the model at `truth`, with seeded noise.
import type { FitSpec } from "../../src/model/spec.ts";

/** Makes a column from a source of uniform random numbers. */
type Spacing = (uniform: () => number) => number[];

export interface Case extends Pick<FitSpec, "model" | "variables" | "constraints" | "loss" | "lossScale"> {
  name: string;
  /** The output is always `y`. */
  inputs: Record<string, Spacing>;
  /** As a person would write them: positive widths, the lowest alias, like terms in rising order. */
  truth: Record<string, number>;
  /** The noise, as a share of the curve's range or, where it is `relative`, of each value, which is then given as sigma. */
  noise: number;
  relative?: true;
  /** The share of the rows that are far off. */
  outliers?: number;
}

export const even =
  (from: number, to: number, length: number): Spacing =>
  () =>
    Array.from({ length }, (_, k) => from + ((to - from) * k) / (length - 1));
const ratios =
  (from: number, to: number, length: number): Spacing =>
  (uniform) =>
    even(Math.log(from), Math.log(to), length)(uniform).map(Math.exp);
const scattered =
  (from: number, to: number, length: number): Spacing =>
  (uniform) =>
    Array.from({ length }, () => from + (to - from) * uniform());
const listed =
  (...values: number[]): Spacing =>
  () =>
    values;
const thrice =
  (spacing: Spacing): Spacing =>
  (uniform) =>
    spacing(uniform).flatMap((value) => [value, value, value]);

const UNIX = 1.7e9;
const DAY = 86_400;

function fit(
  name: string,
  model: string,
  inputs: Case["inputs"],
  truth: Case["truth"],
  noise = 0.01,
  more: Partial<Case> = {},
): Case {
  return { name, model, inputs, truth, noise, ...more };
}

const peaks = (count: number, shape: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => shape(k + 1)).join(" + ");
const gauss = (k: number): string => `a${k}*exp(-(x - m${k})^2/(2*s${k}^2))`;
const lorentz = (k: number): string => `a${k}/(1 + ((x - m${k})/s${k})^2)`;
const peakValues = (...rows: number[][]): Case["truth"] =>
  Object.fromEntries(rows.flatMap((row, k) => row.map((value, j) => [`${"ams"[j]}${k + 1}`, value])));

const DOSES = [
  fit(
    "hill-nanomolar",
    "y = bottom + (top - bottom)/(1 + (ec50/x)^h)",
    { x: thrice(ratios(1e-12, 1e-5, 10)) },
    { bottom: 200, top: 9000, ec50: 3e-9, h: 1.3 },
    0.03,
  ),
  fit(
    "hill-powers",
    "y = e0 + emax*x^n/(K^n + x^n)",
    { x: listed(0, 1e-10, 3e-10, 1e-9, 3e-9, 1e-8, 3e-8, 1e-7, 1e-6) },
    { e0: 4, emax: 80, n: 1.8, K: 4e-9 },
  ),
  fit(
    "log-dose",
    "y = b + (t - b)/(1 + 10^((logEC50 - log10(x))*h))",
    { x: ratios(1e-11, 1e-4, 15) },
    { b: 3, t: 98, logEC50: -7.4, h: 0.9 },
    0.02,
  ),
  fit(
    "log-logistic",
    "y = c + (d - c)/(1 + exp(b*(log(x) - log(e))))",
    { x: thrice(listed(0, 0.94, 1.88, 3.75, 7.5, 15, 30)) },
    { c: 0.5, d: 7.8, b: 3, e: 3.1 },
    0.04,
  ),
  fit(
    "five-parameter",
    "y = d + (a - d)/(1 + (x/c)^b)^g",
    { x: thrice(ratios(0.1, 1e4, 12)) },
    { d: 3.2, a: 0.05, c: 60, b: 1.4, g: 0.6 },
    0.004,
  ),
  fit(
    "two-sites",
    "y = B1*x/(K1 + x) + B2*x/(K2 + x)",
    { x: ratios(1e-11, 1e-5, 30) },
    { B1: 40, K1: 5e-10, B2: 120, K2: 2e-7 },
  ),
  fit(
    "bell-dose",
    "y = a/((1 + (k1/x)^n1)*(1 + (x/k2)^n2))",
    { x: ratios(1e-10, 1e-3, 36) },
    { a: 50, k1: 1e-8, n1: 1.2, k2: 2e-5, n2: 2 },
  ),
  fit(
    "tight-binding",
    "y = f0 + df*((P + x + Kd) - sqrt((P + x + Kd)^2 - 4*P*x))/(2*P)",
    { x: even(0, 5e-7, 25) },
    { f0: 100, df: 400, P: 1e-7, Kd: 1.5e-8 },
    0.005,
  ),
];

const KINETICS = [
  fit(
    "substrate-inhibition",
    "y = V*x/(Km + x + x^2/Ki)",
    { x: ratios(1e-6, 1e-2, 16) },
    { V: 3e-8, Km: 4e-5, Ki: 1e-3 },
    0.02,
  ),
  fit(
    "competitive",
    "y = V*s/(Km*(1 + i/Ki) + s)",
    { s: scattered(1, 200, 40), i: scattered(0, 5e-6, 40) },
    { V: 12, Km: 20, Ki: 8e-7 },
  ),
  fit("arrhenius", "y = A*exp(-Ea/(8.314*T))", { T: even(290, 360, 12) }, { A: 4e13, Ea: 9.5e4 }, 0.03, {
    relative: true,
  }),
  fit("vogel-fulcher", "y = A*exp(B/(T - T0))", { T: even(250, 400, 20) }, { A: 2e-5, B: 900, T0: 160 }, 0.02, {
    relative: true,
  }),
  fit(
    "oral-dose",
    "y = D*ka/(ka - ke)*(exp(-ke*(t - lag)) - exp(-ka*(t - lag)))",
    { t: listed(0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 24) },
    { D: 11, ka: 0.12, ke: 1.5, lag: 0.3 },
  ),
  fit(
    "two-lifetimes",
    "y = a1*exp(-t/tau1) + a2*exp(-t/tau2) + c",
    { t: even(0, 5e-8, 256) },
    { a1: 8000, tau1: 8e-10, a2: 2500, tau2: 6e-9, c: 30 },
    0.002,
  ),
  fit(
    "three-rates",
    "y = a1*exp(-k1*t) + a2*exp(-k2*t) + a3*exp(-k3*t)",
    { t: ratios(1, 1e5, 50) },
    { a1: 2, k1: 4e-5, a2: 9, k2: 2e-3, a3: 40, k3: 0.1 },
    0.02,
    { relative: true },
  ),
  fit("stretched", "y = a*exp(-(t/tau)^beta) + c", { t: ratios(1e-6, 1, 60) }, { a: 0.8, tau: 2e-3, beta: 0.55, c: 1 }),
  fit(
    "cooling-unix",
    `y = room + a*exp(-(t - ${UNIX})/tau)`,
    { t: even(UNIX, UNIX + 7200, 120) },
    { room: 21, a: 65, tau: 1500 },
  ),
  fit("diode", "y = Is*(exp(v/(n*0.02585)) - 1)", { v: even(0.3, 0.7, 21) }, { Is: 2e-12, n: 1.4 }, 0.02, {
    relative: true,
  }),
  fit(
    "melting",
    "K = exp(dH/8.314*(1/Tm - 1/T)); y = (a + b*T + (c + d*T)*K)/(1 + K)",
    { T: even(290, 365, 76) },
    { dH: 3e5, Tm: 331, a: -30, b: 0.03, c: -2, d: -0.005 },
  ),
  fit(
    "correlation",
    "y = 1/N/(1 + t/tau)/sqrt(1 + t/(25*tau))*(1 + T*exp(-t/tt))",
    { t: ratios(1e-7, 1, 120) },
    { N: 4, tau: 3e-4, T: 0.25, tt: 3e-6 },
  ),
];

const PEAKS = [
  fit(
    "resonance-gigahertz",
    "y = c - a*g^2/((f - f0)^2 + g^2)",
    { f: even(0.999e9, 1.001e9, 401) },
    { c: 1, a: 0.6, g: 2e4, f0: 1.0003e9 },
    0.02,
  ),
  fit(
    "narrow-line",
    `y = ${gauss(1)} + c + d*x`,
    { x: even(4000, 7000, 1500) },
    { ...peakValues([30, 6563, 4]), c: 100, d: -0.01 },
    0.03,
  ),
  fit(
    "overlapping",
    `y = ${peaks(3, gauss)}`,
    { x: even(0, 20, 200) },
    peakValues([5, 7, 0.8], [9, 9.5, 1.2], [3, 12.4, 0.7]),
  ),
  fit(
    "five-lines",
    `y = ${peaks(5, lorentz)} + c`,
    { x: even(200, 1800, 800) },
    { ...peakValues([40, 420, 9], [100, 620, 6], [15, 1001, 4], [60, 1350, 30], [70, 1590, 18]), c: 5 },
  ),
  fit(
    "pseudo-voigt",
    "u = (x - m)/w; y = a*(eta/(1 + u^2) + (1 - eta)*exp(-log(2)*u^2)) + c",
    { x: even(27, 30, 150) },
    { m: 28.44, w: 0.08, a: 5000, eta: 0.4, c: 120 },
  ),
  fit(
    "tailing-peak",
    "y = A/(2*tau)*exp(s^2/(2*tau^2) - (t - m)/tau)*erfc((s/tau - (t - m)/s)/sqrt(2))",
    { t: even(300, 420, 240) },
    { A: 900, tau: 8, s: 3, m: 340 },
  ),
  fit(
    "log-normal",
    "y = N/(x*s)*exp(-(log(x) - mu)^2/(2*s^2))",
    { x: ratios(1e-8, 1e-5, 40) },
    { N: 3e-3, s: 0.45, mu: -15.5 },
  ),
  fit(
    "fano",
    "q1 = (E - E0)/g; y = a*(q + q1)^2/(1 + q1^2) + c",
    { E: even(59, 61, 200) },
    { E0: 60.15, g: 0.04, a: 2, q: 2.7, c: 1 },
  ),
  fit(
    "driven-oscillator",
    "y = F/sqrt((f0^2 - f^2)^2 + (g*f)^2)",
    { f: even(32000, 33500, 150) },
    { F: 5e6, f0: 32768, g: 40 },
  ),
  fit(
    "spot",
    "y = a*exp(-((u - u0)^2 + (v - v0)^2)/(2*s^2)) + c",
    { u: scattered(0, 64, 900), v: scattered(500, 564, 900) },
    { a: 800, u0: 41, v0: 517, s: 3, c: 90 },
    0.02,
  ),
  fit("planck", "y = a/(x^5*(exp(0.014388/(x*T)) - 1))", { x: even(3e-7, 2.5e-6, 60) }, { a: 1.2e-16, T: 5778 }),
];

const WAVES = [
  fit(
    "ring-down",
    "y = a*exp(-t/tau)*cos(2*pi*f*t + p) + c",
    { t: even(0, 2e-5, 500) },
    { a: 0.3, tau: 5e-6, f: 2.2e6, p: 0.8, c: 0.02 },
    0.02,
  ),
  fit("near-nyquist", "y = a*sin(w*t + p)", { t: even(0, 99, 100) }, { a: 2, w: 3.02, p: -1 }, 0.1),
  fit(
    "tide-unix",
    "y = c + a*cos(2*pi*t/P) + b*sin(2*pi*t/P)",
    { t: even(UNIX, UNIX + 10 * DAY, 481) },
    { c: 2, a: 1.1, P: 44714, b: 0.5 },
    0.02,
  ),
  fit("hum-unix", "y = a*sin(w*t + p) + c", { t: even(UNIX, UNIX + 600, 601) }, { a: 3, w: 0.31, p: 1, c: 10 }, 0.05),
  fit(
    "variable-star",
    "y = m + a*sin(2*pi*(t - t0)/P)",
    { t: scattered(2459000, 2459300, 90) },
    { m: 14, a: 0.4, t0: 2459000.2, P: 0.5668 },
    0.05,
  ),
  fit(
    "beats",
    "y = a1*sin(w1*t + p1) + a2*sin(w2*t + p2)",
    { t: even(0, 20, 400) },
    { a1: 1, w1: 9.1, p1: 0.3, a2: 0.7, w2: 9.9, p2: 2 },
    0.03,
  ),
  fit(
    "weak-third-tone",
    "y = a1*sin(w1*t + p1) + a2*sin(w2*t + p2) + a3*sin(w3*t + p3)",
    { t: even(0, 1, 600) },
    { a1: 5, w1: 90, p1: 0.3, a2: 2, w2: 314, p2: 2, a3: 0.1, w3: 1200, p3: -1 },
    0.005,
  ),
  fit(
    "season-and-trend",
    "y = a + b*t + c*t^2 + s*sin(2*pi*t/P + p)",
    { t: even(1980, 2020, 481) },
    { a: 49_000, b: -50.6, c: 0.0131, s: 3, P: 1, p: 0.4 },
    0.004,
  ),
  fit(
    "rabi",
    "y = a*sin(w*t/2)^2*exp(-t/T) + c",
    { t: even(0, 4e-6, 120) },
    { a: 0.9, w: 1.6e7, T: 6e-6, c: 0.04 },
    0.03,
  ),
  fit(
    "harmonics",
    "y = c + a1*sin(w*t + p1) + a2*sin(2*w*t + p2)",
    { t: even(0, 50, 300) },
    { c: 1, a1: 0.5, w: 1.7, p1: 1, a2: 1.5, p2: -2 },
    0.03,
  ),
  fit(
    "modulated",
    "y = a*(1 + m*cos(wm*t))*cos(wc*t + p)",
    { t: even(0, 1e-3, 400) },
    { a: 2, m: 0.5, wm: 2e4, wc: 4e5, p: 1 },
  ),
  fit("chirp", "y = a*sin(w*t + k*t^2 + p)", { t: even(0, 10, 400) }, { a: 1, w: 4, k: 0.3, p: 0.5 }, 0.05),
  fit(
    "slit",
    "u = k*(x - x0); y = a*(sin(u)/u)^2 + c",
    { x: even(-0.02, 0.02, 200) },
    { k: 700, x0: 0.0013, a: 4, c: 0.1 },
  ),
  fit("half-a-turn", "y = a*sin(w*t + p) + c", { t: even(0, 5, 30) }, { a: 3, w: 0.7, p: -0.4, c: 1 }),
];

const GROWTH = [
  fit("census", "y = K/(1 + exp(-r*(year - mid)))", { year: even(1790, 2020, 24) }, { K: 4.8e8, r: 0.021, mid: 1982 }),
  fit(
    "logistic-from-year-0",
    "y = K/(1 + A*exp(-r*year))",
    { year: even(1900, 2020, 25) },
    { K: 100, A: 2e51, r: 0.06 },
  ),
  fit("growth-in-years", "y = a*exp(k*year)", { year: even(1990, 2024, 35) }, { a: 3e-103, k: 0.12 }),
  fit("decline-in-years", "y = a*exp(-k*year) + c", { year: even(1995, 2024, 30) }, { a: 2e88, k: 0.1, c: 5 }),
  fit(
    "cubic-in-years",
    "y = a + b*t + c*t^2 + d*t^3",
    { t: even(2000, 2024, 25) },
    { a: -8.144e7, b: 121_440, c: -60.36, d: 0.01 },
  ),
  fit(
    "gompertz-unix",
    "y = A*exp(-exp(-k*(t - t0)))",
    { t: even(UNIX, UNIX + 90 * DAY, 91) },
    { A: 8e4, k: 1e-6, t0: UNIX + 30 * DAY },
  ),
  fit(
    "zwietering",
    "y = y0 + A*exp(-exp(mu*2.718/A*(lag - t) + 1))",
    { t: even(0, 48, 25) },
    { y0: 3, A: 6, mu: 0.45, lag: 7 },
  ),
  fit(
    "bertalanffy",
    "y = L*(1 - exp(-k*(age - t0)))",
    { age: thrice(even(1, 14, 14)) },
    { L: 820, k: 0.22, t0: -0.6 },
    0.04,
  ),
  fit(
    "richards",
    "y = K/(1 + v*exp(-r*(t - m)))^(1/v)",
    { t: even(0, 120, 61) },
    { K: 3e4, v: 0.4, r: 0.11, m: 48 },
    0.005,
  ),
  fit(
    "two-waves",
    "y = K1/(1 + exp(-(t - m1)/s1)) + K2/(1 + exp(-(t - m2)/s2))",
    { t: even(43900, 44300, 200) },
    { K1: 2e5, m1: 43960, s1: 9, K2: 9e5, m2: 44180, s2: 20 },
    0.005,
  ),
  fit(
    "scaling-law",
    "y = E + A/N^alpha + B/D^beta",
    { N: ratios(7e7, 2e10, 60), D: scattered(2e9, 5e11, 60) },
    { E: 1.7, A: 406, alpha: 0.34, B: 410, beta: 0.28 },
    0.002,
  ),
  fit("power-with-cutoff", "y = a*x^-g*exp(-x/xc)", { x: ratios(1, 1e6, 40) }, { a: 1e7, g: 1.6, xc: 2e5 }, 0.05, {
    relative: true,
  }),
  fit("critical", "y = M*(1 - T/Tc)^beta", { T: even(900, 1040, 30) }, { M: 220, Tc: 1043, beta: 0.36 }, 0.005),
  fit("rating-curve", "y = C*(h - h0)^n", { h: scattered(101.5, 106, 30) }, { C: 14, h0: 101.1, n: 1.7 }),
  fit(
    "retention",
    "y = r + (s - r)/(1 + (a*h)^n)^(1 - 1/n)",
    { h: ratios(1, 15000, 20) },
    { r: 0.07, s: 0.43, a: 0.036, n: 1.56 },
  ),
  fit(
    "morse",
    "y = D*(1 - exp(-a*(r - re)))^2 + c",
    { r: even(5e-11, 4e-10, 40) },
    { D: 7e-19, a: 1.9e10, re: 7.4e-11, c: -7e-19 },
    0.003,
  ),
  fit("interest", "y = a*b^t + c", { t: even(0, 360, 37) }, { a: 1000, b: 1.006, c: 200 }),
];

const THRESHOLDS = [
  fit(
    "hinge-years",
    "y = a + b*max(0, year - start)",
    { year: even(1880, 2020, 141) },
    { a: -0.2, b: 0.018, start: 1968.4 },
    0.08,
  ),
  fit(
    "two-hinges",
    "y = a + b*x + c*max(0, x - x1) + d*max(0, x - x2)",
    { x: even(0, 100, 101) },
    { a: 3, b: 0.2, c: 1, x1: 30.5, d: -2, x2: 71.3 },
    0.02,
  ),
  fit("plateau", "y = min(a + b*x, top)", { x: thrice(even(0, 250, 11)) }, { a: 4, b: 0.04, top: 9.5 }, 0.04),
  fit(
    "step-unix",
    "y = if(t < t0, before, after)",
    { t: even(UNIX, UNIX + DAY, 289) },
    { t0: UNIX + 60_150, before: 12, after: 15 },
    0.15,
  ),
  fit(
    "dead-time",
    "y = y0 + if(t < d, 0, K*(1 - exp(-(t - d)/tau)))",
    { t: even(0, 600, 121) },
    { y0: 20, d: 83, K: 14, tau: 110 },
  ),
  fit(
    "broken-power",
    "y = if(x < xb, A*(x/xb)^p, A*(x/xb)^q)",
    { x: ratios(1e9, 1e15, 50) },
    { xb: 3e12, A: 2e-7, p: -0.7, q: -2.1 },
    0.05,
    { relative: true },
  ),
  fit("edge", "y = c + a*erf((x - x0)/w)", { x: even(8900, 9100, 200) }, { c: 1, a: 0.5, x0: 8979, w: 2.5 }, 0.02),
  fit("percolation", "y = s*max(0, p - pc)^t", { p: even(0, 0.5, 40) }, { s: 900, pc: 0.16, t: 1.9 }, 0.005),
];

const OPTIONS = [
  fit("spikes-cauchy", `y = ${gauss(1)} + c`, { x: even(500, 600, 200) }, { ...peakValues([40, 532, 3]), c: 8 }, 0.02, {
    outliers: 0.1,
    loss: "cauchy",
  }),
  fit("spikes-huber", "y = a*exp(-t/tau) + c", { t: even(0, 1e-3, 80) }, { a: 5e4, tau: 2e-4, c: 3000 }, 0.01, {
    outliers: 0.1,
    loss: "huber",
  }),
  fit("spikes-wave", "y = a*sin(w*t + p) + c", { t: even(0, 30, 200) }, { a: 2, w: 2.6, p: 1, c: 0.5 }, 0.03, {
    outliers: 0.1,
    loss: "soft-l1",
    lossScale: 0.1,
  }),
  fit("positive-amounts", `y = ${peaks(2, gauss)}`, { x: even(0, 10, 100) }, peakValues([2, 3, 0.5], [1, 6, 1]), 0.02, {
    variables: ["a1", "s1", "a2", "s2"].map((name) => ({ name, lower: 0 })),
  }),
  fit(
    "fractions",
    "y = f1*exp(-k1*t) + f2*exp(-k2*t)",
    { t: even(0, 5000, 60) },
    { f1: 0.3, k1: 4e-4, f2: 0.7, k2: 6e-3 },
    0.01,
    { constraints: ["f1 + f2 == 1", "k1 <= k2"] },
  ),
  fit("whole-order", "y = a*t^n*exp(-t/tau)", { t: even(0, 60, 40) }, { a: 0.02, n: 3, tau: 5 }, 0.01, {
    variables: [{ name: "n", lower: 1, upper: 8, integer: true }],
  }),
  fit("no-noise", "y = a*exp(-k*t)*sin(w*t) + c", { t: even(0, 10, 50) }, { a: 2, k: 0.3, w: 4, c: 1 }, 0),
  fit("sampled-line", `y = ${gauss(1)} + c`, { x: even(0, 1e3, 2500) }, { ...peakValues([10, 731, 8]), c: 2 }, 0.05),
  fit("long-line", `y = ${gauss(1)} + c`, { x: even(0, 1e4, 30_000) }, { ...peakValues([10, 7312, 3]), c: 2 }, 0.05),
  fit(
    "long-wave",
    "y = a*sin(w*t + p) + c",
    { t: even(UNIX, UNIX + 29_999, 30_000) },
    { a: 1, w: 0.9, p: 1, c: 3 },
    0.2,
  ),
];

export const CASES: readonly Case[] = [...DOSES, ...KINETICS, ...PEAKS, ...WAVES, ...GROWTH, ...THRESHOLDS, ...OPTIONS];
