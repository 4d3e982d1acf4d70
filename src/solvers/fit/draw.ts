// Draws starting values for a fit by following its formula down from the observations. Each term is told what it should
// come to at two rows, and passes that on to its arguments until it reaches a parameter. So what is subtracted from a
// column lands in the column's range, and what multiplies it inside exp gets the inverse of its scale, in any units.
import { carriersIn } from "../../evaluate/fit/carrier.ts";
import { exp, log, pow } from "../../math/elementary.ts";
import type { Random } from "../../math/random.ts";
import { type Factor, factorsOf } from "../../model/fit/anatomy.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import { logUniform } from "../regions.ts";
import { about, blindValue, drawFrequency, happens, oneOf, type RowPair, sign } from "./chance.ts";
import type { Draft } from "./draft.ts";

/** How often a draw follows a rule of thumb. The rest of the time it does the opposite, so that nothing is ruled out. */
const MOSTLY = 0.85;
/** How often a rate or a width is made positive: people write the sign into the formula. */
const POSITIVE_SHARE = 0.6;
/** A function such as exp or tanh does something while its argument changes by about 1; or, more rarely, by little. */
const CHANGE = { usual: [0.3, 5], slight: [0.01, 0.3] } as const;
const EXPONENT_SPREAD = 4;
/** Terms of one sum are within this factor of each other. */
const TERM_SPREAD = 5;
/** How far outside a column's range a pole or a root may lie, in spans. */
const CLEARANCE = [0.01, 30] as const;
/** The natural logarithm of each logarithm's base. */
const LOG_BASES = { log: 1, log2: Math.LN2, log10: Math.LN10 };

/** What a term should come to. Either number may be NaN, for no wish. */
interface Aim {
  /** Its value at the far row. */
  level: number;
  /** Its value there less that at the near row. */
  change: number;
  /** It is divided by, or has its root or logarithm taken, so it should not pass through 0. */
  keepsSign: boolean;
  rows: RowPair;
}

function varies({ columns }: RowTerm): boolean {
  return columns.length > 0;
}

const orderedFactors = new WeakMap<RowTerm, Factor[]>();

/** Those that have a scale of their own go first, and those that are solved for anyway go last. */
function orderedFactorsOf(product: RowTerm, linear: readonly number[]): Factor[] {
  const known = orderedFactors.get(product);
  if (known) return known;
  const turnOf = ({ term }: Factor): number =>
    Number(!varies(term)) + 2 * Number(term.parameters.some((i) => linear.includes(i)));
  const factors = factorsOf(product).sort((a, b) => turnOf(a) - turnOf(b));
  orderedFactors.set(product, factors);
  return factors;
}

function isUsable(value: number): boolean {
  return value !== 0 && Number.isFinite(value);
}

/** Pieces side by side have places of their own, unless they make up one argument. */
function rowsWithin(draft: Draft, term: RowTerm, { change, rows }: Aim): RowPair {
  return Number.isNaN(change) && happens(draft.random, MOSTLY) ? draft.rowsFor(term, rows) : rows;
}

function noticeableChange(random: Random): number {
  const [least, most] = happens(random, MOSTLY) ? CHANGE.usual : CHANGE.slight;
  return sign(random) * logUniform(random, least, most);
}

function aimAt(draft: Draft, term: RowTerm, aim: Aim): void {
  if (!draft.isOpen(term) || draft.isComplete) return;
  const { op, args } = term;
  const [first, second] = args;
  if (op === "parameter") draft.set(term.value, aim.level);
  else if (op === "sum") aimSum(draft, term, aim);
  else if (op === "mul" || op === "div") aimProduct(draft, term, aim);
  else if (op === "square" || op === "sqrt") aimBase(draft, first, op === "square" ? 2 : 0.5, aim);
  else if (op === "pow") aimPower(draft, first, second, aim);
  else if (op === "exp" || op === "expm1") aimExponent(draft, first, 1, aim);
  else if (op === "sin" || op === "cos" || op === "tan") aimAngle(draft, first, aim);
  else if (op === "abs") aimAt(draft, first, { ...aim, keepsSign: false });
  else if (op === "log" || op === "log2" || op === "log10") {
    const level =
      varies(first) || Number.isNaN(aim.level) ? about(draft.random, TERM_SPREAD) : exp(LOG_BASES[op] * aim.level);
    aimAt(draft, first, { ...aim, level, change: Number.NaN, keepsSign: true });
  } else if (op === "select") {
    for (const arg of args) aimAt(draft, arg, aim);
  } else if (second) aimRivals(draft, first, second, aim);
  else {
    // Any other function bends near 0, and a table within its own range.
    const { xs } = term.polyline ?? { xs: [-1, 1] };
    const span = xs[xs.length - 1] - xs[0];
    const level = xs[0] + span * draft.random.uniform();
    aimAt(draft, first, { ...aim, level, change: (span / 2) * noticeableChange(draft.random), keepsSign: false });
  }
}

/** The two sides of a comparison, a min or a max meet at some row. */
function aimRivals(draft: Draft, first: RowTerm, second: RowTerm, aim: Aim): void {
  const [known, open] =
    draft.isOpen(second) && (!draft.isOpen(first) || varies(first)) ? [first, second] : [second, first];
  aimAt(draft, known, aim);
  const rows = draft.rowsFor(varies(known) ? known : open, aim.rows);
  const between = draft.random.uniform();
  const level = between * draft.at(known, rows.near) + (1 - between) * draft.at(known, rows.far);
  aimAt(draft, open, { ...aim, rows, level: level === 0 && open.op !== "sum" ? aim.level : level, keepsSign: false });
}

function aimAngle(draft: Draft, angle: RowTerm, aim: Aim): void {
  const { random } = draft;
  const carrier = varies(angle) ? oneOf(random, carriersIn(angle)) : angle;
  const spectrum = draft.survey.spectra.get(carrier);
  const distance = draft.at(carrier, aim.rows.far) - draft.at(carrier, aim.rows.near);
  const isScanned = spectrum?.rounds.length && happens(random, MOSTLY);
  const change = isScanned
    ? drawFrequency(random, spectrum, draft.survey.waveCount === 1) * distance
    : noticeableChange(draft.random);
  aimAt(draft, angle, { ...aim, level: Math.PI * (2 * random.uniform() - 1), change, keepsSign: false });
}

/** For exp(logBase · exponent). */
function aimExponent(draft: Draft, exponent: RowTerm, logBase: number, aim: Aim): void {
  const level = isUsable(aim.level) ? log(Math.abs(aim.level)) : noticeableChange(draft.random);
  aimAt(draft, exponent, {
    ...aim,
    level: level / logBase,
    change: noticeableChange(draft.random) / logBase,
    keepsSign: false,
  });
}

function aimBase(draft: Draft, base: RowTerm, power: number, aim: Aim): void {
  const [level, change] = [aim.level, aim.change].map((value) => pow(Math.abs(value), 1 / power));
  const keepsSign = power < 0 || !Number.isInteger(power);
  aimAt(draft, base, { ...aim, level, change: power > 0 ? change : Number.NaN, keepsSign });
}

function aimPower(draft: Draft, base: RowTerm, exponent: RowTerm, aim: Aim): void {
  const { random } = draft;
  const { near, far } = aim.rows;
  if (!varies(base) && !draft.isOpen(base)) {
    aimExponent(draft, exponent, log(Math.abs(draft.at(base, far))), aim);
    return;
  }
  const hasFixedPower = exponent.parameters.length === 0;
  const power = sign(random, POSITIVE_SHARE) * about(random, EXPONENT_SPREAD);
  const wish = { ...aim, level: varies(exponent) ? Number.NaN : power, change: Number.NaN, keepsSign: false };
  aimAt(draft, exponent, wish);
  const rise = draft.at(exponent, far) - draft.at(exponent, near);
  if (rise !== 0 && !varies(base))
    aimAt(draft, base, { ...wish, level: exp(noticeableChange(draft.random) / rise), keepsSign: true });
  else if (hasFixedPower || !varies(base)) aimBase(draft, base, draft.at(exponent, far), aim);
  else aimAt(draft, base, { ...wish, level: about(random, 2), keepsSign: true });
}

/** The last factor takes whatever size the product needs. */
function aimProduct(draft: Draft, product: RowTerm, aim: Aim): void {
  const factors = orderedFactorsOf(product, draft.survey.sample.projection.linear);
  const open = factors.filter(({ term }) => draft.isOpen(term));
  const last = open.pop() as Factor;
  const hasSeveralPlaces = open.length > 1 && varies(open[1].term);
  for (const { term, divides } of open) {
    const rows = hasSeveralPlaces ? rowsWithin(draft, term, aim) : aim.rows;
    aimAt(draft, term, { level: Number.NaN, change: Number.NaN, keepsSign: aim.keepsSign || divides, rows });
  }
  if (!draft.isOpen(last.term) || draft.isComplete) return;
  const restAt = (row: number): number => {
    let rest = 1;
    for (const factor of factors) {
      if (factor !== last) rest *= factor.divides ? 1 / draft.at(factor.term, row) : draft.at(factor.term, row);
    }
    return rest;
  };
  const rest = restAt(aim.rows.far);
  let level = aim.level / rest;
  const change = aim.change / rest;
  if (!varies(last.term) && varies(product) && !Number.isNaN(aim.change)) {
    const rise = rest - restAt(aim.rows.near);
    level = aim.change / (isUsable(rise) ? rise : rest);
    if (happens(draft.random, POSITIVE_SHARE)) level = Math.abs(level);
  }
  if (last.divides) level = 1 / (isUsable(level) ? level : change);
  aimAt(draft, last.term, {
    rows: aim.rows,
    level: isUsable(level) ? level : Number.NaN,
    change: last.divides ? Number.NaN : change,
    keepsSign: aim.keepsSign || last.divides,
  });
}

/** Terms with columns take their size from the rest of the sum. Then a term without any shifts the whole. */
function aimSum(draft: Draft, sum: RowTerm, aim: Aim): void {
  const { random } = draft;
  const { args, weights } = sum;
  const knownAt = (row: number): number => draft.knownPart(sum, row);
  const open: number[] = [];
  for (let k = 0; k < args.length; k++) if (draft.isOpen(args[k])) open.push(k);
  const isAnchored = args.some((arg) => varies(arg) && !draft.isOpen(arg));
  const pieces = open.filter((k) => varies(args[k]));
  for (const k of pieces) {
    if (draft.isComplete) return;
    const rows = pieces.length > 1 ? rowsWithin(draft, args[k], aim) : aim.rows;
    const known = sum === draft.survey.formula ? 0 : knownAt(rows.far);
    const isRelative = isUsable(known) && (Number.isNaN(aim.level) || open.length > 1 || happens(random, MOSTLY));
    const size = isRelative ? known * sign(random, aim.keepsSign ? MOSTLY : 0.5) : aim.level - known;
    const level = size * (isRelative || open.length > 1 ? about(random, TERM_SPREAD) : 1);
    // A steep term that has no parameter, as the factorial in a Poisson law, may have to be made up for.
    const offset = isAnchored && k === pieces[0] && happens(random, 0.5) ? knownAt(rows.far) - knownAt(rows.near) : 0;
    const change = aim.change * (k === pieces[0] ? 1 : sign(random) * about(random, TERM_SPREAD)) - offset;
    const keepsSign = aim.keepsSign && args.length === 1;
    aimAt(draft, args[k], { level: level / weights[k], change: change / weights[k], keepsSign, rows });
  }
  for (const k of open) {
    if (!draft.isOpen(args[k]) || draft.isComplete) continue;
    const level = shiftFor(random, knownAt, aim, isAnchored);
    aimAt(draft, args[k], { ...aim, level: level / weights[k], change: Number.NaN });
  }
}

/** The constant to add to the known part of a sum. `isAnchored` says that the data alone set that part's scale. */
function shiftFor(
  random: Random,
  knownAt: (row: number) => number,
  { level, keepsSign, rows }: Aim,
  isAnchored: boolean,
): number {
  const far = knownAt(rows.far);
  if (!Number.isNaN(level) && !(isAnchored && keepsSign && happens(random, MOSTLY))) return level - far;
  const near = knownAt(rows.near);
  const finite = [near, far, knownAt(rows.ends[0]), knownAt(rows.ends[1])].filter(Number.isFinite);
  const low = Math.min(...finite);
  const high = Math.max(...finite);
  if (low === high) return isUsable(low) ? low * blindValue(random) : Number.NaN;
  // The sum passes 0 beside the near row: on the row itself, the formula might divide by 0.
  if (keepsSign !== happens(random, MOSTLY)) return -near + (near - far) * 0.1 * random.uniform();
  const clearance =
    happens(random, 0.5) && far > low
      ? (far - low) * about(random, 2)
      : (high - low) * logUniform(random, ...CLEARANCE);
  return happens(random, MOSTLY) ? clearance - low : -clearance - high;
}

/** Replaces every NaN of the draft, though some may be left among the linear parameters. */
export function draw(draft: Draft): void {
  const { formula, sample, baseline } = draft.survey;
  const rows = draft.rowsFor(formula, { near: 0, far: 0, ends: [0, 0] });
  aimAt(draft, formula, {
    level: sample.projection.rows.observed[rows.far] - baseline,
    change: Number.NaN,
    keepsSign: false,
    rows,
  });
  for (const i of draft.survey.drawn) if (Number.isNaN(draft.x[i])) draft.set(i, Number.NaN);
}
