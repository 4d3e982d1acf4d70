import { expect, test } from "vitest";
import { refusal } from "./support.ts";

const point = { x: 3, y: 2, rate: 1, v: [1, 2, 3] };
const data = { t: [1, 2], A: [[1, 2], [3]] };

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
  ["sum(x for i in 0..2 ¦for j in 0..2)", "one to each"],
  ["max(v[i] ¦for i in 0..2)", "sum or prod"],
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
  ["0 <= x ¦<= 1", "two constraints"],
  ["x <= 1 ¦and y <= 1", "a text of its own"],
  ["2¦x <= 1", '"2*x"'],
  ["¦r <= 1", "Each text has its own definitions"],
])("the constraint %j", (marked, mend) => {
  const refuse = (text) => refusal("r = x; r", point, { constraints: ["x <= 1", text] });
  expectFault(marked, mend, "/problem/constraints/1", refuse);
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
