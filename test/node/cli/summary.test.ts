import { expect, it } from "vitest";
import { summarize } from "../../../src/cli/solve/summary.ts";
import { optimize } from "../../../src/run/index.ts";
import { formula } from "../run/samples.ts";

it("shows the verdict first, then vectors, matrices and the binding constraints", () => {
  const variables = [
    { name: "v", size: 2, lower: 0, upper: 1 },
    { name: "m", size: [2, 2], lower: 0 },
  ];
  const expression = "v[1] - v[0] + 2*sum(m[i][j] for i in 0..1 for j in 0..1)";
  const problem = formula(expression, variables, { constraints: ["need: m[0][1] >= 3"] });
  const lines = summarize(optimize({ problem, seed: 1 })).split("\n");
  expect(lines[0]).toMatch(/^Verdict +Optimal\. .* beats 5\.$/);
  expect(lines.slice(1, 8).map((line) => line.trim().replace(/ +/g, " "))).toEqual([
    "Best value 5",
    "v[0] 1",
    "v[1] 0",
    "m[0] 0 3",
    "m[1] 0 0",
    "Constraints all met",
    "binding need: m[0][1] >= 3 (2 for each unit of its right side)",
  ]);
});

it("keeps the label and the right side of a long constraint", () => {
  const constraints = [`need: ${"0.25*x + ".repeat(39)}0.25*x >= 30`];
  const summary = summarize(optimize({ problem: formula("x", [{ name: "x" }], { constraints }), seed: 1 }));
  expect(summary).toMatch(/binding +need: .{44} … .{44} >= 30 /);
});
