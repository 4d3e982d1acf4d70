import { expect, test } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { Intervals, State } from "../../../src/model/operators/intervals.ts";
import { OPERATOR_AT } from "../../../src/model/operators/table.ts";
import { encloseView, Kind } from "../../../src/model/scalar/view.ts";
import { problemAt, series } from "../expression/support.ts";

function viewOf(expression, size = 4, more = {}) {
  return buildProblem(problemAt(expression, { x: series(size, () => 0) }, more).spec).model.scalar();
}

function spell(view, node) {
  const { ops, starts, args, weights, values } = view;
  if (ops[node] === Kind.variable) return `x${node}`;
  if (ops[node] === Kind.constant) return `${values[node]}`;
  const parts = [...args.slice(starts[node], starts[node + 1])].map((arg) => spell(view, arg));
  if (ops[node] !== Kind.sum) return `${OPERATOR_AT[ops[node]]?.name ?? "lookup"}(${parts.join(", ")})`;
  return `(${[values[node], ...parts.map((part, k) => `${weights[starts[node] + k]} ${part}`)].join(" + ")})`;
}

test.each([
  ["2*(x[1] + sum(i*x[i] for i in 0..3))/4 - 1", "(-1 + 1 x1 + 1 x2 + 1.5 x3)"],
  ["2*x[0]*(3*x[1]) + x[1]*x[0]", "(0 + 7 mul(x0, x1))"],
  ["sum(if(i == 2, x[i]*x[i], 0) for i in 0..3)", "square(x2)"],
  ["x[0]^7", "pow(x0, 7)"],
  ["(x[0] + 1)^2.5", "pow((1 + 1 x0), 2.5)"],
  ["sqrt(x[0])^2", "square(sqrt(x0))"],
  ["0*sin(x[0]) + 0*log(x[1]) + x[2] - x[2]", "(0 + 0 log(x1))"],
  ["floor(x[0]/3)", "floor(div(x0, 3))"],
])("%s is %s", (text, expected) => {
  const view = viewOf(text);
  expect(spell(view, view.objective)).toBe(expected);
});

test("a long sum is flat in a few users, and one node under many", () => {
  const total = "sum(x[i] for i in 0..199)";
  const few = viewOf(total, 200, { constraints: [`${total} <= 2`, `${total} >= 1`] });
  expect(few.args.every((arg) => arg < 200)).toBe(true);
  const many = viewOf("0", 200, { constraints: series(200, (i) => `x[${i}] <= 0.1*${total}`) });
  expect(many.args.length).toBe(200 + 2 * 200);
});

test("an enclosure allows for the roundings of flattening", () => {
  const view = viewOf("x[0]/49", 1);
  const slots = new Intervals(view.size);
  encloseView(view, Float64Array.of(49), Float64Array.of(49), slots);
  expect(slots.holds(view.objective, 1)).toBe(true);
  expect(slots.upper[view.objective] - slots.lower[view.objective]).toBeLessThan(1e-14);
  expect(slots.state[view.objective]).toBe(State.continuous);
});

test("a model too large to write out has no view", () => {
  expect(viewOf("sum(sin(x[0] + i) for i in 0..150000)")).toBeNull();
});
