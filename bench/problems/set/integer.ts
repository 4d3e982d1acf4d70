// Integer and mixed problems: small classics of process synthesis, and ones whose optimum is computed here.
import { type Entry, entry, integers, integerVector, numbered, range, reals } from "../entry.ts";

function knapsack(size: number): Entry {
  const weight = range(size).map((i) => 11 + ((i * i * 37 + i * 11) % 89));
  const worth = weight.map((w, i) => w + 3 + ((i * 53) % 29));
  const capacity = 17 * size;
  const best = new Float64Array(capacity + 1);
  for (const [i, w] of weight.entries()) {
    for (let room = capacity; room >= w; room--) best[room] = Math.max(best[room], best[room - w] + worth[i]);
  }
  return entry(
    `knapsack-${size}`,
    best[capacity],
    "sum(worth[i]*n[i] for i in 0..len(n)-1)",
    integerVector(size, 0, 1),
    {
      sense: "maximize",
      data: { weight, worth, capacity },
      constraints: ["sum(weight[i]*n[i] for i in 0..len(n)-1) <= capacity"],
    },
  );
}

/** Handing out each unit where it saves most is exact for a separable convex cost. */
function allocation(size: number, total: number): Entry {
  const load = range(size).map((i) => 5 + ((i * 71) % 97));
  const given = load.map(() => 1);
  for (let left = total - size; left > 0; left--) {
    const savings = load.map((l, i) => l / given[i] - l / (given[i] + 1));
    given[savings.indexOf(Math.max(...savings))]++;
  }
  const optimum = load.reduce((sum, l, i) => sum + l / given[i], 0);
  return entry(`allocation-${size}`, optimum, "sum(load[i]/n[i] for i in 0..len(n)-1)", integerVector(size, 1, total), {
    data: { load, total },
    constraints: ["sum(n[i] for i in 0..len(n)-1) == total"],
  });
}

export const INTEGER: Entry[] = [
  entry(
    "kocis-grossmann",
    7.66718006881,
    "2*x1 + 3*x2 + 1.5*n[0] + 2*n[1] - 0.5*n[2]",
    [...numbered([0, 10], [0, 10]), ...integerVector(3, 0, 1)],
    {
      constraints: [
        "x1^2 + n[0] == 1.25",
        "x2^1.5 + 1.5*n[1] == 3",
        "x1 + n[0] <= 1.6",
        "1.333*x2 + n[1] <= 3",
        "n[2] <= n[0] + n[1]",
      ],
    },
  ),
  entry(
    "yuan-synthesis",
    4.5795824,
    "(n[0]-1)^2 + (n[1]-2)^2 + (n[2]-1)^2 - log(n[3]+1) + (x1-1)^2 + (x2-2)^2 + (x3-3)^2",
    [...numbered([0, 10], [0, 10], [0, 10]), ...integerVector(4, 0, 1)],
    {
      constraints: [
        "n[0] + n[1] + n[2] + x1 + x2 + x3 <= 5",
        "n[2]^2 + x1^2 + x2^2 + x3^2 <= 5.5",
        "n[0] + x1 <= 1.2",
        "n[1] + x2 <= 1.8",
        "n[2] + x3 <= 2.5",
        "n[3] + x1 <= 1.2",
        "n[1]^2 + x2^2 <= 1.64",
        "n[2]^2 + x3^2 <= 4.25",
        "n[1]^2 + x3^2 <= 4.64",
      ],
    },
  ),
  entry(
    "series-reliability",
    0.93168239,
    "prod(1 - (1 - r[i])^n[i] for i in 0..4)",
    [{ name: "r", size: 5, lower: 0.5, upper: 1 - 1e-6 }, ...integerVector(5, 1, 10)],
    {
      sense: "maximize",
      data: { a: [2.33e-5, 1.45e-5, 0.541e-5, 8.05e-5, 1.95e-5], v: [1, 2, 3, 4, 2], w: [7, 8, 8, 6, 9] },
      constraints: [
        "sum(v[i]*n[i]^2 for i in 0..4) <= 110",
        "sum(a[i]*(-1000/log(r[i]))^1.5*(n[i] + exp(n[i]/4)) for i in 0..4) <= 175",
        "sum(w[i]*n[i]*exp(n[i]/4) for i in 0..4) <= 200",
      ],
    },
  ),
  entry(
    "integer-rosenbrock-10",
    0,
    "sum(100*(n[i+1] - n[i]^2)^2 + (n[i] - 1)^2 for i in 0..8)",
    integerVector(10, -30, 70),
  ),
  entry(
    "large-integers",
    0.13,
    "(a - 123456789.3)^2 + (b - a/2 + 61728394.5 - 7.2)^2",
    integers({ a: [0, 1e9], b: [-1e6, 1e9] }),
  ),
  entry(
    "integer-and-period",
    0,
    "sum((sin(k*t[i] + p) - sin(37*t[i] + 1.1))^2 for i in 0..39)",
    [...integers({ k: [1, 200] }), ...reals({ p: [0, 6] })],
    {
      data: { t: range(40).map((i) => Math.sqrt(i) / 3) },
    },
  ),
  knapsack(15),
  knapsack(50),
  allocation(12, 100),
];
