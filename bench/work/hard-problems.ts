// Problems at the limits, or with arithmetic that is slower than it looks.
import { PROBLEM_LIMITS } from "../../src/model/limits.ts";
import type { ExpressionSpec, ProblemSpec } from "../../src/model/spec.ts";
import { integerVector, range, vector } from "../problems/entry.ts";

const WIDEST = PROBLEM_LIMITS.dimension;
const RASTRIGIN = "sum((x[i] - 1)^2 - 10*cos(2*pi*x[i]) for i in 0..len(x)-1)";
const times = range(50_000).map((i) => i / 10_000);

function hard(name: string, problem: Omit<ExpressionSpec, "kind">): { name: string; problem: ProblemSpec } {
  return { name, problem: { kind: "expression", ...problem } };
}

export const HARD_PROBLEMS: { name: string; problem: ProblemSpec }[] = [
  { name: "F8, D = 20", problem: { kind: "cec2013", function: 8, dimension: 20 } },
  { name: "F26, D = 100", problem: { kind: "cec2013", function: 26, dimension: 100 } },
  hard("one variable", { expression: RASTRIGIN, variables: vector(1, -5, 6) }),
  hard("constant", { expression: "0*x[0]", variables: vector(20, -5, 6) }),
  hard("mostly NaN", { expression: "sum(sqrt(x[i]) for i in 0..9)", variables: vector(10, -5, 1) }),
  hard("most variables", { expression: RASTRIGIN, variables: vector(WIDEST, -5, 6) }),
  hard("most integers", { expression: RASTRIGIN, variables: integerVector(WIDEST, -50, 60, "x") }),
  hard("most constraints", {
    expression: RASTRIGIN,
    variables: vector(WIDEST, -5, 6),
    constraints: range(PROBLEM_LIMITS.constraints).map(
      (j) => `x[${j % WIDEST}]^2 + sin(x[${(7 * j + 1) % WIDEST}]) ${j % 8 === 0 ? "==" : "<="} ${1 + (j % 3)}`,
    ),
  }),
  hard("contradictory equalities", {
    expression: RASTRIGIN,
    variables: vector(40, -5, 6),
    constraints: range(60).map((j) => `sum(cos(${j + 1}*x[i] + i) for i in 0..39) == ${j}`),
  }),
  hard("100,000 data values", {
    expression: "sum((x[0]*exp(-x[1]*t[i])*cos(x[2]*t[i]) - y[i])^2 for i in 0..len(t)-1)",
    variables: vector(3, 0, 50),
    data: { t: times, y: times.map((t) => 3 * Math.exp(-t) * Math.cos(20 * t) + 0.1 * Math.sin(1e4 * t)) },
  }),
  hard("huge angles", {
    expression: "sum(sin(1e200*x[i]) + tan(1e99*x[i]) for i in 0..29)",
    variables: vector(30, 1, 2),
  }),
  hard("huge remainders", {
    expression: "sum(mod(1e300*x[i], 1e-300*x[i + 1]) for i in 0..28)",
    variables: vector(30, 1, 2),
  }),
  hard("subnormal numbers", {
    expression: "sum(exp(-720 - x[i])*x[i] + log(1e-310*x[i])*1e-312 for i in 0..29)",
    variables: vector(30, 1, 2),
  }),
];
