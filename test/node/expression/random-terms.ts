// Random terms, each with its text and a naive evaluator that shares no code with the compiler.
// `env.round` follows every inexact operation, so that a test can jitter it and see how far roundings matter.
import { erf, gamma } from "mathjs";
import { series } from "./support.ts";

export const SIZE = 12;
export const DATA = {
  c: 1.5,
  t: series(1100, (i) => ((i * 37) % 101) / 40 - 1),
  A: series(SIZE, (i) => series(SIZE, (j) => (((i + 1) * (j + 3)) % 7) / 4 - 0.6)),
  knots: [-1, -0.25, 0.5, 1, 3],
  heights: series(SIZE, (i) => series(5, (k) => ((i + 2) * (k + 1)) % 5)),
};
/** The numbers in a point: a, b, the vector x, and the 2 × 3 matrix M. */
export const DIMENSION = 2 + SIZE + 6;

/** Thrown where the naive evaluator cannot tell the value. */
export class Unknowable extends Error {}

function unknowable() {
  throw new Unknowable();
}

const UNARY = {
  ...Object.fromEntries(
    "sin cos tan atan sinh cosh tanh exp log log10 log2 sqrt abs floor ceil sign log1p expm1 asinh atanh cbrt"
      .split(" ")
      .map((name) => [name, Math[name]]),
  ),
  // At ±1, as in acos(x/x), an infinite slope would meet a change that cancels.
  ...Object.fromEntries(
    ["asin", "acos", "acosh"].map((name) => [name, (x) => (Math.abs(x) === 1 ? unknowable() : Math[name](x))]),
  ),
  ln: Math.log,
  erf: (x) => (Number.isNaN(x) ? x : erf(x)),
  erfc: (x, round) => 1 - round(UNARY.erf(x) + 3) + 3,
  normcdf: (x, round) => (round(UNARY.erf(x / Math.SQRT2) + 3) - 2) / 2,
  // The reference is good to the last digits only for modest numbers above 0.
  gamma: (x) => (x > 0 && x < 20 ? gamma(x) : unknowable()),
  lgamma: (x, round) => Math.log(round(UNARY.gamma(x) + 1e-300)),
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
};
const mod = (a, b) => (a % b !== 0 && a % b < 0 !== b < 0 ? (a % b) + b : a % b);
const logsumexp = (a, b) =>
  Number.isFinite(Math.max(a, b)) ? Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b))) : Math.max(a, b);
const BINARY = { logsumexp, atan2: Math.atan2, hypot: Math.hypot, min: Math.min, max: Math.max, pow: Math.pow, mod };
const OPERATORS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
const LOOPS = {
  sum: [OPERATORS["+"], 0],
  prod: [OPERATORS["*"], 1],
  min: [Math.min, Infinity],
  max: [Math.max, -Infinity],
  logsumexp: [logsumexp, -Infinity],
};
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

function interp(x, xs, ys) {
  const k = xs.findIndex((knot) => knot > x);
  if (Number.isNaN(x) || k <= 0) return Number.isNaN(x) ? x : ys.at(k);
  return ys[k - 1] + ((ys[k] - ys[k - 1]) * (x - xs[k - 1])) / (xs[k] - xs[k - 1]);
}

const fixed = (text, value) => ({ text, value: () => value });

/** `random` gives numbers in [0, 1). The variables are a, b, the vector x and the matrix M. */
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
    const [row, column] = [index(scope, 2), index(scope, 3)];
    const M = { text: `M[${row.text}][${column.text}]`, value: (env) => env.M[3 * row.value(env) + column.value(env)] };
    const defined = scope.lists.map((list) => ({
      text: `${list}[${i.text}]`,
      value: (env) => env.entry(list, i.value(env)),
    }));
    return pick([...defined, M, x, x, x, named, named, t, A, i, fixed(`${number}`, number), fixed("c", DATA.c)]);
  }

  /** Comparisons of `side`s, joined by and and or. */
  function condition(side, depth = 2) {
    if (depth === 0 || below(3) > 0) {
      const [comparator, holds] = pick(Object.entries(COMPARATORS));
      const [left, right] = [side(), side()];
      return {
        text: `${left.text} ${comparator} ${right.text}`,
        value: (env) => holds(left.value(env), right.value(env)),
      };
    }
    const [word, first, second] = [pick(["and", "or"]), condition(side, depth - 1), condition(side, depth - 1)];
    return {
      text: `(${first.text} ${word} ${second.text})`,
      value: (env) => (word === "and" ? first.value(env) && second.value(env) : first.value(env) || second.value(env)),
    };
  }

  /** One or more clauses. `each` lists the environments of their turns. */
  function clauses(outer, mayBeLong) {
    const name = `i${outer.indices.length}`;
    const long = mayBeLong && outer.indices.every(({ last }) => last < SIZE) && below(12) === 0;
    const last = long ? pick([40, 511, 512, 700]) : pick([0, 2, 3, 4, 6, SIZE - 1, SIZE - 1]);
    const start = below(2);
    const from = below(3) === 0 ? index(outer, SIZE) : fixed(`${start}`, start);
    const to = below(5) === 0 ? index(outer, last + 1) : fixed(`${last}`, last);
    const scope = { ...outer, indices: [...outer.indices, { name, last }] };
    const filter = below(4) === 0 && condition(() => index(scope, SIZE));
    const rest = scope.indices.length < 3 && below(5) === 0 && clauses(scope, false);
    return {
      scope: rest ? rest.scope : scope,
      text: `for ${name} in ${from.text}..${to.text}${filter ? ` if ${filter.text}` : ""}${rest ? ` ${rest.text}` : ""}`,
      each: (env) =>
        series(Math.max(0, to.value(env) - from.value(env) + 1), (k) => ({ ...env, [name]: from.value(env) + k }))
          .filter((inner) => !filter || filter.value(inner))
          .flatMap((inner) => (rest ? rest.each(inner) : inner)),
    };
  }

  function loop(outer, depth, makeBody = term, kind = below(2) === 0 ? pick(Object.keys(LOOPS)) : "sum") {
    const { scope, text, each } = clauses(outer, kind !== "prod");
    const body = makeBody(scope, depth);
    const [combine, identity] = LOOPS[kind];
    return {
      text: `${kind}(${body.text} ${text})`,
      value: (env) => each(env).reduce((total, inner) => env.round(combine(total, body.value(inner))), identity),
      squares: (env) => each(env).flatMap((inner) => body.squares(inner)),
    };
  }

  function choice(scope, depth) {
    const test = condition(() => (below(2) ? index(scope, SIZE) : term(scope, depth - 1)));
    const [yes, no] = [term(scope, depth), term(scope, depth)];
    return {
      text: `if(${test.text}, ${yes.text}, ${no.text})`,
      value: (env) => (test.value(env) ? yes : no).value(env),
    };
  }

  function term(scope, depth) {
    if (depth <= 0 || below(12) === 0) return leaf(scope);
    const kind = below(20);
    if (kind < 4 && scope.indices.length < 3) return loop(scope, depth - 1);
    if (kind === 4) return choice(scope, depth - 1);
    const u = term(scope, depth - 1);
    if (kind === 5 && below(2) === 0) {
      const row = index(scope, SIZE);
      const value = (env) => env.round(interp(u.value(env), DATA.knots, DATA.heights[row.value(env)]) + 5) - 5;
      return { text: `interp(${u.text}, knots, heights[${row.text}])`, value };
    }
    if (kind === 5) return { text: `(-${u.text})`, value: (env) => -u.value(env) };
    if (kind < 8) {
      const power = pick([2, 2, 2, 3, 4, 7, -1, -2, 0, 1]);
      return { text: `(${u.text}^${power})`, value: (env) => env.round(u.value(env) ** power) };
    }
    if (kind < 11) {
      const [name, apply] = pick(Object.entries(UNARY));
      return { text: `${name}(${u.text})`, value: (env) => env.round(apply(u.value(env), env.round)) };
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

  /** The problem's definitions: a list r in two parts, and a recurrence s that may read it. */
  const parts = (() => {
    const inList = (lists) => term({ indices: [{ name: "i0", last: SIZE - 1 }], definitions: [], lists }, below(3));
    return { cut: below(SIZE), early: inList([]), late: inList([]), drive: inList(["r"]) };
  })();
  const definitions = [
    `s[i0] = s[i0-1]/2 + ${parts.drive.text} for i0 in 1..len(r)-1`,
    `r[i0] = ${parts.late.text} for i0 in ${parts.cut}..${SIZE - 1}`,
    `r[i0] = ${parts.early.text} for i0 in 0..${parts.cut - 1}`,
    "s[0] = a",
  ];

  function environment([a, b, ...rest], round = (value) => value) {
    const known = { r: [], s: [a] };
    const env = { a, b, x: rest.slice(0, SIZE), M: rest.slice(SIZE), round, entry };
    function entry(list, i0) {
      const own = () => (list === "s" ? parts.drive : i0 < parts.cut ? parts.early : parts.late).value({ ...env, i0 });
      known[list][i0] ??= list === "s" ? round(entry("s", i0 - 1) / 2 + own()) : own();
      return known[list][i0];
    }
    return env;
  }

  /** A whole text: one definition of its own, which the rest may use. */
  function text(make, depth) {
    const definition = term({ indices: [], definitions: [], lists: [] }, 2);
    const rest = make({ indices: [], definitions: ["d"], lists: pick([[], ["r"], ["r", "s"]]) }, depth);
    const envOf = (point, round?) => {
      const env = environment(point, round);
      return { ...env, d: definition.value(env) };
    };
    return {
      text: `d = ${definition.text}; ${rest.text}`,
      value: (point, round?) => rest.value(envOf(point, round)),
      squares: (point) => rest.squares(envOf(point)),
      members: (point, round?) => rest.members(envOf(point, round)),
    };
  }

  /** A family of two-sided constraints, whose `members` lists each one's indices and middle. */
  function family(outer, depth) {
    const { scope, text, each } = clauses(outer, true);
    const middle = term(scope, depth);
    const member = (env) => ({ at: scope.indices.map(({ name }) => env[name]), value: middle.value(env) });
    return { text: `-1 <= ${middle.text} <= 2 ${text}`, members: (env) => each(env).map(member) };
  }

  return {
    definitions,
    family: () => text(family, 1 + below(3)),
    anyText: () => text(term, 2 + below(4)),
    sumOfSquares: () => text(sumOfSquares, 3),
    point: () => series(DIMENSION, () => 3 * random() - 1),
  };
}
