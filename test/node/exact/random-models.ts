// Seeded random models, each with a point that is known to be feasible: its constraints are made to pass through it.
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { Random } from "../../../src/math/random.ts";

const COMMON = ["exp", "log", "sqrt", "abs", "sin", "cos"];
const RARE = `tan asin acos atan sinh cosh tanh asinh acosh atanh cbrt log2 log10 log1p expm1 erf erfc normcdf gamma
  lgamma floor ceil round sign`.split(/\s+/);
const OF_TWO = ["min", "max", "hypot", "atan2", "mod", "logsumexp", "pow"];
const CONSTANTS = [1, 2, 3, -1, -2, 0.5, 0.1, 0.7, -0.3, 10, 1e-3, 250];
const EXPONENTS = [2, 2, 3, 4, 5, -1, -2, -3, 0.5, 1.5, -0.5, 0.3];
const DATA = { xs: [-2, -0.5, 0, 1, 3], ys: [1, -1, 0.5, 0.7, -2] };

function writer(random, names) {
  const pick = (list) => list[random.below(list.length)];
  const constant = () => `(${random.below(4) ? pick(CONSTANTS) : random.normal().toFixed(3)})`;
  const line = () => `(${names.map((name) => `${constant()}*${name}`).join(" + ")} + ${constant()})`;
  const short = (name) => `(${constant()}*${name} + ${constant()})`;
  const quadratic = () => {
    const terms = names.flatMap((a, i) =>
      names.slice(i).map((b) => `${a === b ? pick([1, 2, 3]) : constant()}*${a}*${b}`),
    );
    return `(${terms.join(" + ")})`;
  };
  /** Forms that the tree rewrites or recognises, and near misses of them. */
  const patterns = [
    quadratic,
    (a) => `(${short(a)}*${short(a)})`,
    (a) => `(${short(a)}/${short(a)})`,
    (a, b) => `(${a}*(log(${a}/${pick([b, short(b)])}) + ${constant()}))`,
    (a) => `(${pick([a, short(a)])}*log(${pick([a, short(a)])}))`,
    () => `sqrt(${constant()}*${line()}^2 + ${line()}^2 + ${constant()})`,
    (a, b) => `(${a}^(${pick(EXPONENTS)})*${b}^(${pick(EXPONENTS)}))`,
    (a, b) => `sqrt(${a}*${b})`,
    (a, b) => `(${b}*(${a}/${b})^(${pick(EXPONENTS)}))`,
    (a, b) => `(${a}^2/${short(b)})`,
    (a, b) =>
      `((${pick(["exp", "log", "sqrt"])}(${constant()} + ${a}/(0.01 + ${b})) + ${constant()}*${b})*(0.01 + ${b}))`,
    (a, b) => `(${a}*${b}*${pick(names)})`,
  ];
  const term = (depth) => {
    if (depth === 0) return random.below(6) ? pick(names) : pick([constant, line])();
    const next = () => term(random.below(depth));
    return pick([
      () => `(${next()} + ${constant()}*${next()})`,
      () => `(${next()} - ${next()})`,
      () => `(${next()}*${next()})`,
      () => `(${next()}*${next()})`,
      () => `(${next()}/${next()})`,
      () => `(${next()}^(${pick(EXPONENTS)}))`,
      () => `${pick(COMMON)}(${next()})`,
      () => `${pick(COMMON)}(${next()})`,
      () => `${pick(RARE)}(${next()})`,
      () => `${pick(OF_TWO)}(${next()}, ${next()})`,
      () =>
        random.below(4)
          ? `if(${next()} ${pick(["<", "<=", "==", "!=", ">"])} ${next()}, ${next()}, ${next()})`
          : `interp(${next()}, xs, ys)`,
      () => pick(patterns)(pick(names), pick(names)),
      () => pick(patterns)(pick(names), pick(names)),
    ])();
  };
  const formula = () =>
    Array.from({ length: 1 + random.below(3) }, () => `${constant()}*${term(random.below(4))}`).join(" + ");
  // A constraint may read the objective, which then has users of its own.
  return (earlier) =>
    earlier && random.below(6) === 0 ? `${pick(["sin", "abs", `${pick(names)}*`])}(${earlier})` : formula();
}

function randomVariable(random, name) {
  const integer = random.below(4) === 0;
  const isRound = integer || random.below(3) === 0;
  const centre = random.below(2) ? 3 * Math.abs(random.normal()) : 2 * random.normal();
  const at = isRound ? Math.round(centre) + 0 : centre;
  const reach = () => {
    const size = [0, 0.01, 0.3, 1, 1, 1, 3, 3, 100, Infinity][random.below(10)];
    return isRound ? Math.ceil(size) : size * random.uniform();
  };
  const [lower, upper] = [at - reach(), at + reach()].map((end) => (Number.isFinite(end) ? end : null));
  return { at, variable: { name, lower, upper, integer } };
}

function valueAt(spec, point) {
  const { evaluator } = buildProblem(spec);
  const [values, rows] = [new Float64Array(1), new Float64Array(evaluator.constraints.length)];
  evaluator.evaluate(Float64Array.from(point), 1, values, rows);
  return values[0];
}

/** Many products of a few numbers from 0 to 1, which is where odd cycles are cut. */
function randomProducts(random) {
  const names = [..."abcdefg"];
  const variables = names.map((name) => ({ name, lower: 0, upper: 1, integer: random.below(4) > 0 }));
  const product = () => names.filter(() => random.below(7) < 2).join("*") || "a";
  const pairs = names.flatMap((a, i) => names.slice(0, i).map((b) => `(${a} + ${b} - 2*${a}*${b})`));
  const expression = [...pairs, product(), product()].map((term) => `(${random.below(7) - 4})*${term}`).join(" + ");
  const spec = { kind: "expression", expression, variables, sense: "minimize" };
  // A function that is linear in each variable is least at a corner.
  const corners = Array.from({ length: 128 }, (_, bits) => names.map((_, k) => (bits >> k) & 1));
  const values = new Float64Array(corners.length);
  buildProblem(spec).evaluator.evaluate(Float64Array.from(corners.flat()), corners.length, values, new Float64Array(0));
  const value = Math.min(...values);
  return { spec, point: corners[values.indexOf(value)], value };
}

/** Amounts that binaries switch on, under rows that the known point meets exactly: the ground of probing and rounding. */
function randomSwitches(random) {
  const pick = (list) => list[random.below(list.length)];
  const number = () => pick([1, 1, -1, 2, -3, 7, 0.1, -2.5, 40, Number((5 * random.normal()).toFixed(2))]);
  const drawn = [];
  const constraints = [];
  const curves = [];
  for (let k = 0, count = 2 + random.below(4); k < count; k++) {
    const [isOn, isInverted, reach] = [random.below(2), random.below(4) === 0, pick([1, 3.5, 10, 500])];
    const on = isInverted ? `(1 - b${k})` : `b${k}`;
    const rest = pick([0, 0, 0, -2, 1.5]);
    const at = rest + (isOn ? Math.min(reach, pick([0, reach, 3 * random.uniform()])) : pick([0, 0, 9e-7]));
    drawn.push(
      { at: isInverted ? 1 - isOn : isOn, variable: { name: `b${k}`, lower: 0, upper: 1, integer: true } },
      { at, variable: { name: `x${k}`, lower: rest, upper: pick([null, rest + reach + 1]) } },
    );
    constraints.push(`x${k} <= ${rest} + ${reach}*${on}`);
    curves.push(pick([`x${k}^2`, `log(3 + x${k})`, `exp(-x${k})`, `sqrt(2 + x${k})`, `x${k}*x0`, `x${k}*b0`]));
  }
  drawn.push(randomVariable(random, "u"), randomVariable(random, "v"));
  const point = drawn.map(({ at }) => at);
  const spec = { kind: "expression", variables: drawn.map(({ variable }) => variable), sense: "minimize" };
  const names = spec.variables.map(({ name }) => name);
  const sumOf = (terms) => terms.map((term) => `(${number()})*${term}`).join(" + ");
  for (let rows = 1 + random.below(5); rows > 0; rows--) {
    const terms = Array.from({ length: 2 + random.below(4) }, () => pick(random.below(6) ? names : curves));
    const expression = sumOf([...new Set(terms)]);
    const sign = pick([1, -1, 0]);
    const side = valueAt({ ...spec, expression }, point) + sign * pick([0, 0, 0.4, -9e-7]);
    constraints.push(`${expression} ${[">=", "==", "<="][sign + 1]} ${side}`);
  }
  const expression = sumOf([...names.slice(0, -2), ...curves]);
  return { spec: { ...spec, expression, constraints }, point, value: valueAt({ ...spec, expression }, point) };
}

/** Some of the products of a few variables, under linear rows that can be multiplied by their factors. */
function randomBlends(random) {
  const drawn = [..."abcdef"].map((name) => randomVariable(random, name));
  const point = drawn.map(({ at }) => at);
  const spec = { kind: "expression", variables: drawn.map(({ variable }) => variable), sense: "minimize" };
  const names = spec.variables.map(({ name }) => name);
  const sumOf = (terms) => terms.map((term) => `(${(3 * random.normal()).toFixed(1)})*${term}`).join(" + ");
  const some = (list) => list.filter((_, k) => k === 0 || random.below(3) > 0);
  const expression = sumOf(some(names.flatMap((a, i) => names.slice(i).map((b) => `${a}*${b}`))));
  const constraints = Array.from({ length: 1 + random.below(3) }, () => {
    const row = sumOf(some(names));
    return `${row} ${["<=", ">=", "=="][random.below(3)]} ${valueAt({ ...spec, expression: row }, point)}`;
  });
  return { spec: { ...spec, expression, constraints }, point, value: valueAt({ ...spec, expression }, point) };
}

/** A few integers under any formulas, which need not be defined anywhere, with all their points. */
export function randomGrid(seed) {
  const random = new Random(seed);
  const variables = [..."abcde"].map((name) => {
    const lower = random.below(5) - 3;
    return { name, lower, upper: lower + random.below(4), integer: true };
  });
  const write = () => writer(random, [variables[random.below(5)].name, variables[random.below(5)].name])();
  const expression = [write(), write(), write()].join(" + ");
  const constraints = Array.from({ length: random.below(3) }, () => `${write()} <= ${random.below(3)}`);
  const points = variables.reduce(
    (heads, { lower, upper }) =>
      heads.flatMap((head) => Array.from({ length: upper - lower + 1 }, (_, k) => [...head, lower + k])),
    [[]],
  );
  const spec = { kind: "expression", expression, variables, constraints, data: DATA };
  return tryValue(spec, points[0]) === false ? randomGrid(random.below(2 ** 30)) : { spec, points };
}

export function randomModel(seed) {
  const random = new Random(seed);
  if (seed % 25 === 0) return randomProducts(random);
  if (seed % 4 === 1) return randomSwitches(random);
  if (seed % 8 === 3) return randomBlends(random);
  const drawn = ["a", "b", "c", "d"].slice(0, 1 + random.below(4)).map((name) => randomVariable(random, name));
  const point = drawn.map(({ at }) => at);
  const spec = { kind: "expression", variables: drawn.map(({ variable }) => variable), data: DATA };
  const write = writer(
    random,
    spec.variables.map(({ name }) => name),
  );
  const finiteFormula = (earlier) => {
    for (;;) {
      const expression = write(earlier);
      const value = /\b[a-d]\b/.test(expression) && tryValue({ ...spec, expression }, point);
      if (value !== false && Math.abs(value) < 1e6) return { expression, value };
    }
  };
  const { expression, value } = finiteFormula();
  const constraints = Array.from({ length: random.below(4) }, () => {
    const row = finiteFormula(expression);
    // The point may use nearly all the tolerance.
    const offset = random.below(3) || Math.abs(row.value) < 1 ? 0 : 9e-7 * (2 * random.below(2) - 1);
    return `${row.expression} ${["<=", ">=", "=="][random.below(3)]} ${row.value + offset}`;
  });
  const sense = random.below(2) ? "minimize" : "maximize";
  if (random.below(4)) return { spec: { ...spec, expression, constraints, sense }, point, value };
  const variables = [
    ...spec.variables,
    { name: "z", lower: random.below(2) ? null : value - 1, upper: random.below(2) ? null : value + 1 },
  ];
  const carried = {
    ...spec,
    variables,
    expression: "z",
    constraints: [...constraints, `2*z ${["==", "<=", ">="][random.below(3)]} 2*(${expression})`],
    sense,
  };
  return { spec: carried, point: [...point, value], value };
}

/** False for a formula that the compiler refuses, as it does one that is never defined. */
function tryValue(spec, point) {
  try {
    return valueAt(spec, point);
  } catch (error) {
    if (error.name === "InputError") return false;
    throw error;
  }
}
