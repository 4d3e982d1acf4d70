import { buildProblem } from "../../src/evaluate/problem.ts";
import { Random } from "../../src/math/random.ts";
import { EXPRESSION_LIMITS } from "../../src/model/expression-limits.ts";
import { InputError } from "../../src/model/input-error.ts";
import { EXACT_LIMITS, FIT_LIMITS, PROBLEM_LIMITS, SPARSE_LIMITS } from "../../src/model/limits.ts";
import type { ProblemSpec } from "../../src/model/spec.ts";

export function cec2013(number: number, dimension: number): ProblemSpec {
  return { kind: "cec2013", function: number, dimension };
}

export const CONSTRAINED: ProblemSpec = {
  kind: "expression",
  expression: "sum(x[i]*sin(sqrt(abs(x[i]))) + cos(x[i]*x[i+1]/50) for i in 0..18)",
  variables: [{ name: "x", size: 20, lower: -500, upper: 400 }],
  constraints: ["sum(x[i]^2 for i in 0..19) <= 2e6", "x[0] + x[1] == 100"],
};

/** Small itself, but its solvers' states are as large as any. */
export const WIDE: ProblemSpec = {
  kind: "expression",
  expression: "sum(x[i]^2 - 10*cos(7*x[i] + 1) for i in 0..len(x)-1)",
  variables: [{ name: "x", size: PROBLEM_LIMITS.dimension, lower: -5, upper: 4 }],
};

/** A covering problem with the most variables, rows and nonzeros at once. */
export function largestLinear(): ProblemSpec {
  const { dimension, constraints, nonzeros } = EXACT_LIMITS;
  const random = new Random(1);
  const width = nonzeros / constraints;
  const rowAt = (i: number): number[] => Array.from({ length: width }, () => (i + random.below(200)) % dimension);
  return {
    kind: "expression",
    expression: `sum((2 + sin(j))*x[j] for j in 0..${dimension - 1})`,
    variables: [{ name: "x", size: dimension, lower: 0, upper: 10 }],
    constraints: [`sum((2 + cos(i + k))*x[at[i][k]] for k in 0..${width - 1}) >= 1 for i in 0..${constraints - 1}`],
    data: { at: Array.from({ length: constraints }, (_, i) => rowAt(i)) },
  };
}

/** Thirty knapsacks, on which branch and cut runs for as long as it may. */
export const KNAPSACKS: ProblemSpec = {
  kind: "expression",
  sense: "maximize",
  expression: "sum((3 + sin(j^2))*x[j] for j in 0..249)",
  variables: [{ name: "x", size: 250, binary: true }],
  constraints: ["sum((1.1 + sin(i*j^2 + j))*x[j] for j in 0..249) <= 70 for i in 1..30"],
};

export const LARGEST_SPARSE: ProblemSpec = {
  kind: "expression",
  expression: "sum(100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2 + sin(5*x[i]) for i in 0..len(x)-2)",
  variables: [{ name: "x", size: SPARSE_LIMITS.dimension, lower: -5, upper: 4 }],
  constraints: ["x[i]^2 + x[i+1]^2 <= 1.5 for i in 0..len(x)-2", "x[i]*x[i+1] >= -1 for i in 0..len(x)-2"],
};

export function largestFit(): ProblemSpec {
  const random = new Random(1);
  const t = Array.from({ length: FIT_LIMITS.values / 2 }, () => 10 * random.uniform());
  const y = t.map((time) => 3 * Math.exp(-0.3 * time) * Math.cos(4 * time + 1) + 0.1 * random.uniform());
  return { kind: "fit", model: "y = a*exp(-k*t)*cos(w*t + p) + c", data: { t, y } };
}

function withTables(turns: number): ProblemSpec {
  const { dimension, constraints } = PROBLEM_LIMITS;
  const rows = Math.floor(EXPRESSION_LIMITS.dataValues / dimension);
  const fit = `sum((sum(A[i][j]*sin(x[j]) for j in 0..${dimension - 1}) - 1)^2 for i in 0..${rows - 1})`;
  const tables = `sum(sin(x[0]*sin(i) + x[1]*cos(i))^2 for i in 1..${turns})`;
  return {
    kind: "expression",
    expression: `${fit} + ${tables}`,
    variables: [{ name: "x", size: dimension, lower: -5, upper: 4 }],
    constraints: Array.from(
      { length: constraints },
      (_, k) => `x[${k % dimension}]^2 + ${k + 1}*x[${(k + 1) % dimension}]/${constraints} <= 9`,
    ),
    data: {
      A: Array.from({ length: rows }, (_, i) => Array.from({ length: dimension }, (_, j) => Math.sin(i * j + i))),
    },
  };
}

/** The most variables, constraints and data at once, and tables within a tenth of the longest that then compile. */
export function largestProblem(): ProblemSpec {
  for (let turns = EXPRESSION_LIMITS.memoryBytes / 16; ; turns = Math.floor(0.9 * turns)) {
    try {
      const spec = withTables(turns);
      buildProblem(spec);
      return spec;
    } catch (error) {
      if (!(error instanceof InputError) || turns === 0) throw error;
    }
  }
}
