// Random terms, each with its text and a naive evaluator that shares no code with the compiler.
// `env.round` follows every inexact operation, so that a test can jitter it and see how far roundings matter.
import { erf } from "mathjs";
import { series } from "./support.ts";

export const SIZE = 12;
export const DATA = {
  c: 1.5,
  t: series(1100, (i) => ((i * 37) % 101) / 40 - 1),
  A: series(SIZE, (i) => series(SIZE, (j) => (((i + 1) * (j + 3)) % 7) / 4 - 0.6)),
};

const UNARY = {
  ...Object.fromEntries(
    "sin cos tan asin acos atan sinh cosh tanh exp log log10 log2 sqrt abs floor ceil sign"
      .split(" ")
      .map((name) => [name, Math[name]]),
  ),
  ln: Math.log,
  erf: (x) => (Number.isNaN(x) ? x : erf(x)),
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
};
const mod = (a, b) => (a % b !== 0 && a % b < 0 !== b < 0 ? (a % b) + b : a % b);
const BINARY = { atan2: Math.atan2, hypot: Math.hypot, min: Math.min, max: Math.max, pow: Math.pow, mod };
const OPERATORS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
const COMPARATORS = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** A huge angle swallows a small step, so that differences would wrongly find it flat. NaN has the case skipped. */
const sine = (angle) => (Math.abs(angle) < 1e4 ? Math.sin(angle) : Number.NaN);

const fixed = (text, value) => ({ text, value: () => value });

/** `random` gives numbers in [0, 1). The variables are a, b and the vector x. */
export function termMaker(random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];

  function index(scope, size) {
    const constant = below(size);
    if (scope.indices.length === 0 || below(8) === 0) return fixed(`${constant}`, constant);
    const { name, last } = pick(scope.indices);
    if (last < size && below(3) > 0) return { text: name, value: (env) => env[name] };
    const step = 1 + below(3);
    return {
      text: `mod(${step}*${name} + ${constant}, ${size})`,
      value: (env) => (step * env[name] + constant) % size,
    };
  }

  function leaf(scope) {
    const [i, j, k] = [index(scope, SIZE), index(scope, SIZE), index(scope, DATA.t.length)];
    const name = pick(["a", "b", ...scope.definitions]);
    const number = pick([0, 1, 2, 3, 0.5, 0.3, 2.75]);
    const x = { text: `x[${i.text}]`, value: (env) => env.x[i.value(env)] };
    const named = { text: name, value: (env) => env[name] };
    const t = { text: `t[${k.text}]`, value: (env) => DATA.t[k.value(env)] };
    const A = { text: `A[${i.text}][${j.text}]`, value: (env) => DATA.A[i.value(env)][j.value(env)] };
    return pick([x, x, x, named, named, t, A, i, fixed(`${number}`, number), fixed("c", DATA.c)]);
  }

  function loop(scope, depth, makeBody = term, kind = below(5) === 0 ? "prod" : "sum") {
    const name = `i${scope.indices.length}`;
    const long = scope.indices.every(({ last }) => last < SIZE) && kind === "sum" && below(12) === 0;
    const last = long ? pick([40, 511, 512, 700]) : pick([0, 2, 3, 4, 6, SIZE - 1, SIZE - 1]);
    const start = below(2);
    const from = below(3) === 0 ? index(scope, SIZE) : fixed(`${start}`, start);
    const to = below(5) === 0 ? index(scope, last + 1) : fixed(`${last}`, last);
    const body = makeBody({ ...scope, indices: [...scope.indices, { name, last }] }, depth);
    const each = (env) =>
      series(Math.max(0, to.value(env) - from.value(env) + 1), (k) => ({ ...env, [name]: from.value(env) + k }));
    const combine = OPERATORS[kind === "sum" ? "+" : "*"];
    return {
      text: `${kind}(${body.text} for ${name} in ${from.text}..${to.text})`,
      value: (env) =>
        each(env).reduce((total, inner) => env.round(combine(total, body.value(inner))), +(kind === "prod")),
      squares: (env) => each(env).flatMap((inner) => body.squares(inner)),
    };
  }

  function choice(scope, depth) {
    const [comparator, holds] = pick(Object.entries(COMPARATORS));
    const side = below(2) ? () => index(scope, SIZE) : () => term(scope, depth - 1);
    const [left, right, yes, no] = [side(), side(), term(scope, depth), term(scope, depth)];
    return {
      text: `if(${left.text} ${comparator} ${right.text}, ${yes.text}, ${no.text})`,
      value: (env) => (holds(left.value(env), right.value(env)) ? yes : no).value(env),
    };
  }

  function term(scope, depth) {
    if (depth <= 0 || below(12) === 0) return leaf(scope);
    const kind = below(20);
    if (kind < 4 && scope.indices.length < 3) return loop(scope, depth - 1);
    if (kind === 4) return choice(scope, depth - 1);
    const u = term(scope, depth - 1);
    if (kind === 5) return { text: `(-${u.text})`, value: (env) => -u.value(env) };
    if (kind < 8) {
      const power = pick([2, 2, 2, 3, 4, 7, -1, -2, 0, 1]);
      return { text: `(${u.text}^${power})`, value: (env) => env.round(u.value(env) ** power) };
    }
    if (kind < 11) {
      const [name, apply] = pick(Object.entries(UNARY));
      return { text: `${name}(${u.text})`, value: (env) => env.round(apply(u.value(env))) };
    }
    const v = below(10) === 0 ? u : term(scope, depth - 1);
    const [name, apply] = pick(Object.entries(kind === 11 ? BINARY : OPERATORS));
    const text = kind === 11 ? `${name}(${u.text}, ${v.text})` : `(${u.text} ${name} ${v.text})`;
    return { text, value: (env) => env.round(apply(u.value(env), v.value(env))) };
  }

  /** A sum of squares, whose `squares` lists each weight and residual. */
  function sumOfSquares(scope, depth) {
    const kind = depth > 0 ? below(5) : 4;
    if (kind < 2 && scope.indices.length < 2) return loop(scope, depth - 1, sumOfSquares, "sum");
    if (kind === 2) {
      const parts = [sumOfSquares(scope, depth - 1), sumOfSquares(scope, depth - 1)];
      return {
        text: `(${parts[0].text} + 2 + ${parts[1].text}/4)`,
        squares: (env) => [...parts[0].squares(env), ...parts[1].squares(env).map(([w, r]) => [w / 4, r])],
      };
    }
    // The sine keeps the residual from being a square or a multiple itself, which could be read in two ways.
    const [inner, k] = [term(scope, 3), index(scope, DATA.t.length)];
    const [r, w] = [`sin(${inner.text})`, `abs(t[${k.text}])`];
    return {
      text: pick([`${w}*${r}^2`, `(${w}*${r}*${r})`, `(${r}*${r}*${w})`]),
      squares: (env) => [[Math.abs(DATA.t[k.value(env)]), sine(inner.value(env))]],
    };
  }

  /** A whole text: one definition, which the rest may use. */
  function text(make, depth) {
    const definition = term({ indices: [], definitions: [] }, 2);
    const rest = make({ indices: [], definitions: ["d"] }, depth);
    const envOf = ([a, b, ...x], round = (value) => value) => ({
      a,
      b,
      x,
      round,
      d: definition.value({ a, b, x, round }),
    });
    return {
      text: `d = ${definition.text}; ${rest.text}`,
      value: (point, round?) => rest.value(envOf(point, round)),
      squares: (point) => rest.squares(envOf(point)),
    };
  }

  return {
    anyText: () => text(term, 2 + below(4)),
    sumOfSquares: () => text(sumOfSquares, 3),
    point: () => series(SIZE + 2, () => 3 * random() - 1),
  };
}
