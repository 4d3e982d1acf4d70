// Textbook models of any size, with seeded data.
import { Random } from "../../src/math/random.ts";
import type { ExpressionSpec } from "../../src/model/spec.ts";

type Parts = Omit<ExpressionSpec, "kind">;

function model(build: (list: (length: number, most: number) => number[]) => Parts): ExpressionSpec {
  const random = new Random(1);
  const list = (length: number, most: number): number[] =>
    Array.from({ length }, () => 1 + Math.floor(most * random.uniform()));
  return { kind: "expression", ...build(list) };
}

export function transport(plants: number, towns: number): ExpressionSpec {
  const [i, j] = [`for i in 0..${plants - 1}`, `for j in 0..${towns - 1}`];
  return model((list) => ({
    expression: `sum(hypot(px[i] - tx[j], py[i] - ty[j])*x[i][j] ${i} ${j})`,
    variables: [{ name: "x", size: [plants, towns], lower: 0 }],
    constraints: [`sum(x[i][j] ${j}) <= ${Math.ceil((30 * towns) / plants)} ${i}`, `sum(x[i][j] ${i}) >= need[j] ${j}`],
    data: {
      px: list(plants, 500),
      py: list(plants, 500),
      tx: list(towns, 500),
      ty: list(towns, 500),
      need: list(towns, 50),
    },
  }));
}

/** Shifts of ten periods cover a demand: as many rows as variables, and ten nonzeros in each. */
export function shifts(periods: number, squared = false): ExpressionSpec {
  const t = `for t in 0..${periods - 1}`;
  return model((list) => ({
    expression: `sum(wage[t]*x[t]${squared ? " + x[t]^2" : ""} for t in 0..${periods + 8})`,
    variables: [{ name: "x", size: periods + 9, lower: 0 }],
    constraints: [`sum((10 + pace[t + 3*k])/10*x[t + k] for k in 0..9) >= need[t] ${t}`],
    data: { wage: list(periods + 9, 30), need: list(periods, 100), pace: list(periods + 27, 7) },
  }));
}

export function depots(sites: number, towns: number, M: number): ExpressionSpec {
  const [i, j] = [`for i in 0..${sites - 1}`, `for j in 0..${towns - 1}`];
  return model((list) => ({
    expression: `sum((500 + rent[i])*open[i] + sum(hypot(sx[i] - tx[j], sy[i] - ty[j])*x[i][j]/10 ${j}) ${i})`,
    variables: [
      { name: "open", size: sites, binary: true },
      { name: "x", size: [sites, towns], lower: 0 },
    ],
    constraints: [`sum(x[i][j] ${i}) == need[j] ${j}`, `x[i][j] <= ${M}*open[i] ${i} ${j}`],
    data: {
      rent: list(sites, 500),
      sx: list(sites, 100),
      sy: list(sites, 100),
      tx: list(towns, 100),
      ty: list(towns, 100),
      need: list(towns, 50),
    },
  }));
}

export function knapsack(items: number, rows: number): ExpressionSpec {
  const [i, j] = [`for i in 0..${rows - 1}`, `for j in 0..${items - 1}`];
  return model((list) => ({
    sense: "maximize",
    expression: `sum((bonus[j] + sum(weight[i][j] ${i}))*x[j] ${j})`,
    variables: [{ name: "x", size: items, binary: true }],
    constraints: [`sum(weight[i][j]*x[j] ${j}) <= ${200 * items} ${i}`],
    data: { bonus: list(items, 2500), weight: Array.from({ length: rows }, () => list(items, 1000)) },
  }));
}

export function tour(towns: number): ExpressionSpec {
  const each = (index: string, from = 0): string => `for ${index} in ${from}..${towns - 1}`;
  return model((list) => ({
    expression: `sum(hypot(east[i] - east[j], north[i] - north[j])*x[i][j] ${each("i")} ${each("j")} if i != j)`,
    variables: [
      { name: "x", size: [towns, towns], binary: true },
      { name: "u", size: towns, lower: 1, upper: towns },
    ],
    constraints: [
      `sum(x[i][j] ${each("j")} if j != i) == 1 ${each("i")}`,
      `sum(x[i][j] ${each("i")} if i != j) == 1 ${each("j")}`,
      `u[i] - u[j] + ${towns}*x[i][j] <= ${towns - 1} ${each("i", 1)} ${each("j", 1)} if i != j`,
    ],
    data: { east: list(towns, 100), north: list(towns, 100) },
  }));
}

/** Job j visits the machines in turn, from machine j on. */
export function jobShop(jobs: number, machines: number): ExpressionSpec {
  const [j, pairs] = [
    `for j in 0..${jobs - 1}`,
    `for i in 0..${jobs - 2} for j in i+1..${jobs - 1} for m in 0..${machines - 1}`,
  ];
  const at = (step: string): string => `[j][mod(j + ${step}, ${machines})]`;
  return model((list) => ({
    expression: `max(start${at(`${machines - 1}`)} + time${at(`${machines - 1}`)} ${j})`,
    variables: [
      { name: "start", size: [jobs, machines], lower: 0 },
      { name: "first", size: [jobs, jobs, machines], binary: true },
    ],
    constraints: [
      `start${at("k + 1")} >= start${at("k")} + time${at("k")} ${j} for k in 0..${machines - 2}`,
      `start[i][m] + time[i][m] <= start[j][m] + 1000*(1 - first[i][j][m]) ${pairs}`,
      `start[j][m] + time[j][m] <= start[i][m] + 1000*first[i][j][m] ${pairs}`,
    ],
    data: { time: Array.from({ length: jobs }, () => list(machines, 30)) },
  }));
}

/** Each group is a table of docs/benchmarks.md. */
export const MODELS: Record<string, Record<string, () => ExpressionSpec>> = {
  small: {
    "transport 40×50": () => transport(40, 50),
    "shifts 500": () => shifts(500),
    "depots 8×20": () => depots(8, 20, 1000),
    "knapsack 25×3": () => knapsack(25, 3),
    "tour 10": () => tour(10),
    "job shop 5×3": () => jobShop(5, 3),
  },
  hard: {
    "knapsack 50×5": () => knapsack(50, 5),
    "knapsack 250×10": () => knapsack(250, 10),
    "tour 20": () => tour(20),
    "tour 60": () => tour(60),
    "job shop 7×5": () => jobShop(7, 5),
    "depots 30×60, M = 1e9": () => depots(30, 60, 1e9),
    "depots 80×250": () => depots(80, 250, 50),
  },
  large: {
    "shifts 2,000": () => shifts(2000),
    "shifts 20,000": () => shifts(20_000),
    "transport 100×200": () => transport(100, 200),
    "shifts 2,000, quadratic": () => shifts(2000, true),
    "shifts 20,000, quadratic": () => shifts(20_000, true),
  },
};
