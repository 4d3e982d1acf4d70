export const scalar = (name, lower, upper, integer = false) => ({ name, lower, upper, integer });
export const formula = (expression, variables, rest = {}) => ({ kind: "expression", expression, variables, ...rest });

/** One problem for each path through the solvers. */
export const SAMPLES = {
  blackBox: { kind: "cec2013", function: 12, dimension: 5 },
  fit: formula(
    "sum((a*exp(-k*t[i]) + c - y[i])^2 for i in 0..len(t)-1)",
    [scalar("a", 0, 10), scalar("k", 0, 5), scalar("c", -1, 1)],
    { data: { t: [0, 1, 2, 3, 4], y: [3, 1.1, 0.4, 0.2, 0.04] } },
  ),
  curved: formula("x*y*z + sin(3*x)", [scalar("x", -2, 2), scalar("y", -2, 2), scalar("z", -2, 2)], {
    constraints: ["x^2 + y^2 + z^2 == 2", "x + y >= 0.1"],
  }),
  mixed: formula(
    "n*x - (y - n/3)^2 + w",
    [scalar("n", 0, 9, true), scalar("w", 2, 2), scalar("x", 0, 3), scalar("y", 0, 3)],
    {
      constraints: ["x + y + n == 7"],
      sense: "maximize",
    },
  ),
  wide: formula("sum(cos(3*x[i]) + sqrt(x[i] + 1)*x[i]^2 for i in 0..19)", [
    { name: "x", size: 20, lower: -1.1, upper: 4 },
  ]),
};
