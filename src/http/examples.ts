// The example bodies of the OpenAPI document. A test sends each of them.
import type { RunRequest } from "../run/index.ts";
import type { EvaluateRequest } from "../schema/evaluate.ts";

type Examples<Body> = Record<string, { summary: string; value: Body }>;

const plane = ["x", "y"].map((name) => ({ name, lower: -2, upper: 2 }));

export const OPTIMIZE_EXAMPLES: Examples<RunRequest> = {
  benchmark: {
    summary: "A CEC2013 function",
    value: { problem: { kind: "cec2013", function: 11, dimension: 10 }, seed: 1 },
  },
  fit: {
    summary: "A curve fit",
    value: {
      problem: {
        kind: "fit",
        model: "y = a*exp(-k*t) + c",
        data: { t: [0, 1, 2, 3, 4, 5], y: [3.1, 1.2, null, 0.3, 0.2, 0.17] },
        predict: { t: [2.5] },
      },
      seed: 1,
    },
  },
  constrained: {
    summary: "The largest value on a disc, within a budget",
    value: {
      problem: {
        kind: "expression",
        expression: "x + 2*y",
        variables: plane,
        constraints: ["x^2 + y^2 <= 1"],
        sense: "maximize",
      },
      maxEvaluations: 5000,
      seed: 1,
    },
  },
};

export const EVALUATE_EXAMPLES: Examples<EvaluateRequest> = {
  gradient: {
    summary: "Values and exact gradients",
    value: {
      problem: { kind: "expression", expression: "x^2*y", variables: plane },
      points: [
        [1, 2],
        [-1, 0.5],
      ],
      gradient: true,
    },
  },
};
