import type { ProblemSpec, VariableSpec } from "../../model/spec.ts";
import { type Draft, draftOf } from "./form/draft.ts";

export interface Example {
  name: string;
  about: string;
  draft: Draft;
}

function between(bounds: Record<string, [number, number]>): VariableSpec[] {
  return Object.entries(bounds).map(([name, [lower, upper]]) => ({ name, lower, upper }));
}

/** `fields` are typed into the form on top of the problem. */
function seeded(problem: ProblemSpec, fields: Draft["fields"] = {}): Draft {
  const draft = draftOf({ problem, seed: 1 });
  return { ...draft, fields: { ...draft.fields, ...fields } };
}

const WAVE_TIMES = [0, 0.3, 0.7, 1, 1.2, 1.4, 1.9, 2.2, 2.5, 2.8, 3.1, 3.4, 3.7, 4.3, 4.6, 5];
const WAVE_HEIGHTS = [
  2.11, -0.71, -1.69, 0.21, 1.08, 1.52, -0.86, -0.88, 0.13, 0.9, 0.29, -0.5, -0.42, 0.53, 0.11, -0.37,
];
const PLATES = [0.375, 0.4375, 0.5, 0.625, 0.75, 0.8125, 0.875, 1];

export const EXAMPLES: Example[] = [
  {
    name: "Landscape",
    about: "The egg-holder function has dozens of valleys. Find the deepest within a disc.",
    draft: seeded({
      kind: "expression",
      expression: "u = y + 47;\n-u*sin(sqrt(abs(u + x/2)))\n- x*sin(sqrt(abs(x - u)))",
      variables: between({ x: [-512, 512], y: [-512, 512] }),
      constraints: ["x^2 + y^2 <= 500^2"],
    }),
  },
  {
    name: "Curve fit",
    about: "Fit a damped wave to noisy points, with no bounds and no first guess of its frequency.",
    draft: seeded(
      { kind: "fit", model: "y = a*exp(-k*t)*cos(w*t + p)", data: {} },
      { table: ["t (s)\ty (mm)", ...WAVE_TIMES.map((t, row) => `${t}\t${WAVE_HEIGHTS[row]}`)].join("\n") },
    ),
  },
  {
    name: "Assignment",
    about: "Give three jobs to four people in the fewest hours. A linear model is solved with a proof.",
    draft: seeded({
      kind: "expression",
      expression: "sum(hours[p][j]*x[p][j]\n    for p in 0..3 for j in 0..2)",
      variables: [{ name: "x", size: [4, 3], binary: true }],
      constraints: [
        "done: sum(x[p][j] for p in 0..3) == 1 for j in 0..2",
        "one each: sum(x[p][j] for j in 0..2) <= 1 for p in 0..3",
      ],
      data: {
        hours: [
          [9, 2, 7],
          [6, 4, 3],
          [5, 8, 1],
          [7, 6, 9],
        ],
      },
    }),
  },
  {
    name: "Design",
    about: "The cheapest pressure vessel of a given volume. Its plates come only in the thicknesses listed.",
    draft: seeded({
      kind: "expression",
      expression: "0.6224*shell*R*L + 1.7781*head*R^2\n+ 3.1661*shell^2*L + 19.84*shell^2*R",
      variables: [
        { name: "shell", values: PLATES.slice(3) },
        { name: "head", values: PLATES.slice(0, 5) },
        ...between({ R: [10, 200], L: [10, 200] }),
      ],
      definitions: ["volume = pi*R^2*L + 4/3*pi*R^3"],
      constraints: ["wall: shell >= 0.0193*R", "ends: head >= 0.00954*R", "capacity: volume >= 1296000"],
    }),
  },
  {
    name: "Recurrence",
    about: "An epidemic in daily steps. Find the rates that best match the counts of the ill.",
    draft: seeded({
      kind: "expression",
      expression: "sum((ill[t] - seen[t])^2 for t in 0..n)",
      variables: between({ spread: [0, 2], cure: [0, 1] }),
      definitions: [
        "n = len(seen) - 1",
        "well[0] = 990",
        "ill[0] = 10",
        "new[t] = spread*well[t]*ill[t]/1000 for t in 0..n",
        "well[t] = well[t-1] - new[t-1] for t in 1..n",
        "ill[t] = (1 - cure)*ill[t-1] + new[t-1] for t in 1..n",
      ],
      data: { seen: [10, 17, 27, 46, 73, 116, 175, 254, 341, 412, 452, 441] },
    }),
  },
  {
    name: "CEC2013",
    about: "A suite of 28 hard test functions with known optima. In dimension 2 you get a map.",
    draft: seeded({ kind: "cec2013", function: 12, dimension: 30 }, { budget: "1,000,000" }),
  },
];

/** Where the user's own drafts begin. */
export const BLANKS: Example[] = [
  {
    name: "Your own",
    about: "Type a formula and name its variables. It is checked as you type, and kept in this browser.",
    draft: draftOf({
      problem: { kind: "expression", expression: "", variables: between({ x: [-10, 10], y: [-10, 10] }) },
    }),
  },
  {
    name: "Your own fit",
    about: "Paste cells or drop a file, and type a model. Its names that are not headings are the parameters.",
    draft: seeded({ kind: "fit", model: "", data: {} }),
  },
];
