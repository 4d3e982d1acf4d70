import { expect, test } from "vitest";
import { refusal } from "./support.ts";

const point = { x: 3, y: 2, rate: 1, v: [1, 2, 3] };
const data = { t: [1, 2], down: [2, 1], A: [[1, 2], [3]] };

/** A "¦" marks where the fault should be found. */
function expectFault(marked, mend, pointer, refuse) {
  const error = refuse(marked.replace("¦", ""));
  expect(error).toMatchObject({ code: "invalid-expression", pointer, position: marked.indexOf("¦") });
  expect(error.message).toContain(mend);
}

test.each([
  ["¦", "The text ends"],
  ["x +¦", "The text ends"],
  ["1/2¦x", '"2*x"'],
  ["2¦π", '"2*π"'],
  ["(x)¦(y)", "(...)*(...)"],
  ["2¦(x + 1)", "2*(...)"],
  ["1 ¦000", "no spaces"],
  ["1.2¦.3", "no spaces"],
  ["¦x(y + 1)", "x*(...)"],
  ["¦v(1)", "v[...]"],
  ["sin ¦x", '"sin(x)"'],
  ["¦sin²(x)", "sin(x)^2"],
  ["¦sin^2(x)", "sin(x)^2"],
  ["¦Sin(x)", '"sin"'],
  ["¦arctan(x)", "atan(x)"],
  ["¦erfinv(x)", "The functions are"],
  ["¦np.sin(x)", 'Write "sin"'],
  ["1 + ¦Math.PI", 'Write "pi"'],
  ["¦x.constructor", "no prefix"],
  ["¦rat*x", '"rate"'],
  ["¦X", '"x"'],
  ["¦xy", '"x*y"'],
  ["¦v1 + y", '"v[1]"'],
  ["sum(¦v_i for i in 0..2)", '"v[i]"'],
  ["¦q", "Declare it"],
  [`1 + ¦${"q".repeat(101)}`, "at most 100"],
  ["¦toString", "Unknown name"],
  ["sum(v[i] for i in 0..2) + ¦i", "Unknown name"],
  ["sum(¦missing for i in 1..0)", "Unknown name"],
  ["¦atan2(x)", "takes 2 arguments, not 1"],
  ["¦min(x)", "2 or more"],
  ["¦log(x, 2)", "log(x)/log(base)"],
  ["x*¦(y + 1", "never closed"],
  ["x*y¦)", "closes nothing"],
  ["(x + y¦]", 'Expected ")"'],
  ["x ¦% 2", "mod(a, b)"],
  ["¦|x|", "abs(x)"],
  ["1¦,5*x", "Decimals take a point"],
  ["¦1e999", "too large"],
  ["x ¦< y", "if(a < b, yes, no)"],
  ["if(x < y ¦< 3, 1, 0)", "do not chain"],
  ["if(x¦, 1, 0)", "comparison is missing"],
  ["if(x ¦= y, 1, 0)", "=="],
  ["if(x < y, 1¦)", "if(a < b, yes, no)"],
  ["x ¦if x > 0 else y", "if(a < b, yes, no)"],
  ["sum(v¦)", "for i in"],
  ["sum(v[i] for i in ¦range(3))", "0..n-1"],
  ["sum(v[i] for i in 0¦:2)", "0..n-1"],
  ["sum(x for i in 0..2 for ¦i in 0..2)", "Give each its own"],
  ["sum(x for i in 0..2¦, j in 0..2)", 'its own "for"'],
  ["sum(x for i¦, j in 0..2)", 'its own "for"'],
  ["hypot(v[i] ¦for i in 0..2)", "sum, prod, min, max, logsumexp"],
  ["v[i] ¦for i in 0..2", "directly inside"],
  ["¦max(v[0])", "max(x[i] for i in"],
  ["sum(v[i] for i in 0..2 if v[i] ¦> 0)", "if(a < b, yes, no)"],
  ["sum(v[i] for i in 0..2 if i¦)", "comparison is missing"],
  ["sum(v[i] for i in 0..2 if (i ¦and i > 1))", "comparison is missing"],
  ["if(not ¦x < y, 1, 0)", 'no "not"'],
  ["if(x < y ¦&& y < 1, 1, 0)", "join conditions with and"],
  ["¦gammaln(x)", "lgamma(x)"],
  ["¦interp(x, t)", "interp(x, xs, ys)"],
  ["interp(x, ¦A, t)", "A[0]"],
  ["interp(x, t, ¦A[1])", "t has 2 numbers and A[1] has 1"],
  ["interp(x, ¦down, t)", "down[1] is 1, after 2"],
  ["interp(x, t, ¦v)", "cannot depend on a variable"],
  ["r[i] ¦= x for i in 0..2; r[0]", '"definitions"'],
  ["f ¦= x + y", 'Remove "f ="'],
  ["f(x) ¦= x + y", "name = value;"],
  ["r = x\n¦r*r", 'ends with ";"'],
  ["¦x = 2; x", "already has a meaning"],
  ["x; ¦y", "one objective"],
  ["¦v + 1", "v[i]"],
  ["¦A[0]", "A[i][j]"],
  ["A[0¦, 1]", "A[i][j]"],
  ["¦x[0]", "single number"],
  ["len(¦x)", "single number"],
  ["t[¦2]*x", "from 0 to 1"],
  ["t[¦-1]", "from 0 to 1"],
  ["t[¦1/2]", "whole number"],
  ["sum(A[i][¦1] for i in 0..1)", "A[1] is 1 when i = 1"],
  ["sum(v[¦i] for i in 0..len(v))", "0..len(v)-1"],
  ["sum(if(x > 0, v[¦i], 0) for i in 0..9)", "when i = 3"],
  ["t[¦x]", "cannot depend on a variable"],
  ["n = floor(x); sum(i for i in 0..¦n)", "cannot depend on a variable"],
  ["sum(i for i in 0..¦len(v)/2)", "whole number"],
  ["sum(i for i in 0..¦1/0)", "within"],
])("the objective %j", (marked, mend) => {
  expectFault(marked, mend, "/problem/expression", (text) => refusal(text, point, { data }));
});

test.each([
  ["x + y¦", "comparison is missing"],
  ["x ¦= 1", "=="],
  ["x + y ¦= 1", "=="],
  ["x ¦=< 1", "<="],
  ["x ¦< 1", "Write <="],
  ["x ¦!= 1", "cannot use !="],
  ["0 <= x ¦>= 1", "low <= value <= high"],
  ["0 <= x <= y ¦<= 1", "at most two sides"],
  ["0 ¦< x < 1", "Write <="],
  ["cap: x <= ¦z", "Unknown name"],
  ["cap: x ¦= 1", "=="],
  ["x ¦= i for i in 0..2", "=="],
  ["x <= 1 ¦if y > 0", 'may follow a "for"'],
  ["v[¦i] <= 1 for i in 0..3", "when i = 3"],
  ["x <= i ¦for i in 0..21999", "limit of 22,000"],
  ["x <= i ¦for i in 0..1e15", "limit of"],
  ["x <= 1 ¦and y <= 1", "a text of its own"],
  ["2¦x <= 1", '"2*x"'],
  ["¦r <= 1", 'Only "definitions" are shared'],
])("the constraint %j", (marked, mend) => {
  const refuse = (text) => refusal("r = x; r", point, { constraints: ["x <= 1", text] });
  expectFault(marked, mend, "/problem/constraints/1", refuse);
});

test.each([
  [["¦2 = x"], "begins with a name"],
  [["f¦(u) = u^2"], "cannot be a function"],
  [["a ¦== x"], 'single "="'],
  [["a = x; ¦b = y"], "one definition"],
  [["a = v[i] ¦for i in 0..2"], "a[i] = ..."],
  [["¦x = 1"], "already declared as a variable"],
  [["a[¦i] = 1"], "Unknown name"],
  [["a = 1", "¦a[0] = 1"], "in an earlier definition"],
  [["a = 1", "¦a = 2"], "a is defined twice"],
  [["s[0] = x", "¦s[i] = y for i in 0..3"], "s[0] is defined twice"],
  [["s[¦i-1] = x for i in 0..3"], "-1 when i = 0"],
  [["s[i] = ¦s[i-1] + x for i in 1..3"], "s[0] is read when i = 1, but is not defined"],
  [["s[i] = s[¦i-1] + x for i in 0..3"], "from 0 to 3"],
  [["s[0] = 1", "s[i] = ¦s[i] + x for i in 1..3"], "s[1] depends on itself"],
  [["a = b + x", "b = 2*¦a"], "a depends on itself"],
  [["s[i] = x for i in 0..len(¦s)"], "depend on s itself"],
  [["a = t[¦b]", "b = c", "c = x"], "cannot depend on a variable"],
  [["unread[i] = t[¦i]*x for i in 0..7"], "when i = 2"],
  [["¦s[1e9] = 1"], "limit of 250,000"],
])("the definitions %j", (marked, mend) => {
  const faulty = marked.findIndex((text) => text.includes("¦"));
  const refuse = (text) => refusal("x", point, { data, definitions: marked.with(faulty, text) });
  expectFault(marked[faulty], mend, `/problem/definitions/${faulty}`, refuse);
});

test.each([
  [{ x: 1, "2a": 1 }, {}, "/problem/variables/1/name", "not a usable name"],
  [{ "x[0]": 1 }, {}, "/problem/variables/0/name", '"size"'],
  [{ ["x".repeat(101)]: 1 }, {}, "/problem/variables/0/name", "at most 100"],
  [{ x: 1 }, { "a/b": 1 }, "/problem/data/a~1b", "not a usable name"],
  [{ x: 1 }, { x: 1 }, "/problem/data/x", "already declared as a variable"],
  [{ x: 1 }, { t: [1, [2]] }, "/problem/data/t", "mixes numbers and lists"],
])("the declarations %j and %j", (variables, data, pointer, mend) => {
  const error = refusal("1", variables, { data });
  expect(error).toMatchObject({ code: "invalid-request", pointer });
  expect(error.message).toContain(mend);
});
