// Classic test functions with many minima, and small problems that are awkward in one way each.
import { type Entry, entry, reals, vector } from "../entry.ts";

function lennardJones(atoms: number, optimum: number): Entry {
  const r2 = "((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2)";
  const energy = `4*sum(sum(1/${r2}^6 - 1/${r2}^3 for j in i+1..${atoms - 1}) for i in 0..${atoms - 2})`;
  return entry(
    `lennard-jones-${atoms}`,
    optimum,
    energy,
    ["x", "y", "z"].flatMap((name) => vector(atoms, -2.5, 2.5, name)),
  );
}

export const LANDSCAPES: Entry[] = [
  entry(
    "rastrigin-30",
    0,
    "sum((x[i] - sin(i))^2 + 10 - 10*cos(2*pi*(x[i] - sin(i))) for i in 0..29)",
    vector(30, -5.12, 5.12),
  ),
  entry("schwefel-20", -8379.657745448676, "-sum(x[i]*sin(sqrt(abs(x[i]))) for i in 0..19)", vector(20, -500, 500)),
  entry(
    "griewank-10",
    0,
    "1 + sum((x[i] - 100)^2 for i in 0..9)/4000 - prod(cos((x[i] - 100)/sqrt(i + 1)) for i in 0..9)",
    vector(10, -600, 600),
  ),
  entry(
    "ackley-20",
    0,
    "20 + e - 20*exp(-0.2*sqrt(sum((x[i] - i)^2 for i in 0..19)/20)) - exp(sum(cos(2*pi*(x[i] - i)) for i in 0..19)/20)",
    vector(20, -32, 32),
  ),
  entry(
    "shubert",
    -186.7309088310239,
    "prod(sum(j*cos((j + 1)*x[i] + j) for j in 1..5) for i in 0..1)",
    vector(2, -10, 10),
  ),
  entry("easom", -1, "-cos(x)*cos(y)*exp(-(x - pi)^2 - (y - pi)^2)", reals({ x: [-100, 100], y: [-100, 100] })),
  entry(
    "trefethen",
    -3.306868647475,
    "exp(sin(50*x)) + sin(60*exp(y)) + sin(70*sin(x)) + sin(sin(80*y)) - sin(10*(x + y)) + (x^2 + y^2)/4",
    reals({ x: [-1, 1], y: [-1, 1] }),
  ),
  entry("dixon-price-10", 0, "(x[0] - 1)^2 + sum((i + 1)*(2*x[i]^2 - x[i-1])^2 for i in 1..9)", vector(10, -10, 10)),
  entry("rosenbrock-200", 0, "sum(100*(x[i+1] - x[i]^2)^2 + (x[i] - 1)^2 for i in 0..198)", vector(200, -5, 10)),
  entry(
    "trid-100",
    -171600,
    "sum((x[i] - 1)^2 for i in 0..99) - sum(x[i]*x[i-1] for i in 1..99)",
    vector(100, -1e4, 1e4),
  ),
  lennardJones(19, -72.659782),
  entry(
    "mixed-units",
    3,
    "cosh(c*1e12 - 4.7) + cosh((r - 2.2e6)/1e6 + c*1e12 - 4.7) + cosh(k - 0.3)",
    reals({ c: [1e-13, 1e-10], r: [1, 1e9], k: [0, 1] }),
  ),
  entry(
    "tiny-corner",
    2,
    "log(x/3e-5)^2 + exp(log(y/x/1e7)^2) + cosh(z - 0.2)",
    reals({ x: [1e-12, 1e9], y: [1e-12, 1e9], z: [0, 1] }),
  ),
  entry("tiny-well", -1, "-exp(-(x - 2)^2 - (y - 0.7)^2)", reals({ x: [0, 1e6], y: [0, 1e6] })),
  entry("offset-rosenbrock", 1e6, "1e6 + 100*(y - x^2)^2 + (1 - x)^2", reals({ x: [-5, 10], y: [-5, 10] }), {
    tolerance: 1e-8,
  }),
  entry("tiny-rastrigin", 0, "1e-17*sum((x[i] - 1)^2 + 10 - 10*cos(2*pi*(x[i] - 1)) for i in 0..4)", vector(5, -5, 5), {
    tolerance: 1e-25,
  }),
  entry("tiny-constraint", 2e-9, "x + y", reals({ x: [0, 1e-7], y: [0, 1e-7] }), { constraints: ["x*y >= 1e-18"] }),
  entry("plateaus", 0, "sum(floor(abs(x[i] - 7*i))^2 for i in 0..9)", vector(10, -100, 100)),
  entry("kinks-20", 0, "sum(abs(sum(x[j] - cos(j) for j in 0..i)) for i in 0..19)", vector(20, -10, 10)),
  entry(
    "largest-of-10",
    0,
    `max(${[...Array(10).keys()].map((i) => `abs(x[${i}] + x[${(i + 1) % 10}]/2 - ${i})`).join(", ")})`,
    vector(10, -20, 20),
  ),
  entry("curved-kink", 0, "8*abs(y - x^2) + abs(1 - x)", reals({ x: [-3, 4], y: [-3, 4] })),
  entry("cusp-valley", 0, "50*sqrt(abs(y - sin(x))) + (x - 2)^2/100", reals({ x: [-5, 5], y: [-2, 3] })),
  entry("mostly-undefined", 0, "1 - sqrt(1 - sum((x[i] - 3)^2 for i in 0..2))", vector(3, -10, 10)),
];
