import type { VariableSpec } from "../../model/spec.ts";
import type { RunRequest } from "../../run/index.ts";

export interface Example {
  name: string;
  about: string;
  request: RunRequest;
}

function between(bounds: Record<string, [number, number]>, integer?: true): VariableSpec[] {
  return Object.entries(bounds).map(([name, [lower, upper]]) => ({ name, lower, upper, integer }));
}

export const EXAMPLES: Example[] = [
  {
    name: "Landscape",
    about: "The egg-holder function has dozens of valleys. Find the deepest within a disc.",
    request: {
      problem: {
        kind: "expression",
        expression: "u = y + 47;\n-u*sin(sqrt(abs(u + x/2)))\n- x*sin(sqrt(abs(x - u)))",
        variables: between({ x: [-512, 512], y: [-512, 512] }),
        constraints: ["x^2 + y^2 <= 500^2"],
      },
      seed: 1,
    },
  },
  {
    name: "Curve fit",
    about: "Fit a damped wave to twelve noisy points, with no first guess of its frequency.",
    request: {
      problem: {
        kind: "expression",
        expression: "sum((a*exp(-k*t[i])*cos(w*t[i] + p) - y[i])^2\n    for i in 0..len(t)-1)",
        variables: between({ a: [0, 10], k: [0, 3], w: [0, 20], p: [-3.15, 3.15] }),
        data: {
          t: [0, 0.3, 0.7, 1, 1.4, 1.9, 2.2, 2.8, 3.1, 3.7, 4.3, 5],
          y: [2.02, -0.6, -1.76, 0.12, 1.42, -0.77, -0.96, 0.82, 0.38, -0.51, 0.45, -0.3],
        },
      },
      seed: 1,
    },
  },
  {
    name: "Design",
    about: "The cheapest pressure vessel of a given volume. Its plates come in whole sixteenths of an inch.",
    request: {
      problem: {
        kind: "expression",
        expression: "s = shell/16; h = head/16;\n0.6224*s*R*L + 1.7781*h*R^2\n+ 3.1661*s^2*L + 19.84*s^2*R",
        variables: [...between({ shell: [1, 99], head: [1, 99] }, true), ...between({ R: [10, 200], L: [10, 200] })],
        constraints: ["shell/16 >= 0.0193*R", "head/16 >= 0.00954*R", "pi*R^2*L + 4/3*pi*R^3 >= 1296000"],
      },
      seed: 1,
    },
  },
  {
    name: "CEC2013",
    about: "A suite of 28 hard test functions with known optima. In dimension 2 you get a map.",
    request: { problem: { kind: "cec2013", function: 12, dimension: 30 }, maxEvaluations: 1_000_000, seed: 1 },
  },
];

export const BLANK: Example = {
  name: "Your own",
  about: "Type a formula, and give each of its variables a range. It is checked as you type.",
  request: { problem: { kind: "expression", expression: "", variables: between({ x: [-10, 10], y: [-10, 10] }) } },
};
