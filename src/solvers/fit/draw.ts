// Draws starting values for a fit by following its formula down from the observations. Each term is told what it should
// come to at two rows, and passes that on to its arguments until it reaches a parameter. So what is subtracted from a
// column lands in the column's range, and what multiplies it inside exp gets the inverse of its scale, in any units.
import { carriersIn } from "../../evaluate/fit/carrier.ts";
import { valueAt } from "../../evaluate/fit/row-program.ts";
import { exp, log, pow } from "../../math/elementary.ts";
import type { Random } from "../../math/random.ts";
import { type Factor, factorsOf, type RowTerm } from "../../model/fit/formula.ts";
import { logUniform } from "../regions.ts";
import {
  about,
  allowedValue,
  blindValue,
  drawFrequency,
  drawRowPair,
  happens,
  oneOf,
  type RowPair,
  sign,
} from "./chance.ts";
import type { Survey } from "./survey.ts";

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

export class Draw {
  readonly #survey: Survey;
  readonly #random: Random;
  readonly #misfits: Float64Array;
  #x: Float64Array = new Float64Array(0);

  constructor(survey: Survey, random: Random, misfits: Float64Array) {
    this.#survey = survey;
    this.#random = random;
    this.#misfits = misfits;
  }

  /** Replaces every NaN of x. */
  fill(x: Float64Array): void {
    const { formula, sample } = this.#survey;
    this.#x = x;
    const rows = this.#rowsFor(formula, { near: 0, far: 0, ends: [0, 0] });
    this.#aim(formula, {
      level: sample.projection.rows.observed[rows.far],
      change: Number.NaN,
      keepsSign: false,
      rows,
    });
    for (let i = 0; i < this.#x.length; i++) if (Number.isNaN(this.#x[i])) this.#set(i, Number.NaN);
  }

  #isOpen({ parameters }: RowTerm): boolean {
    for (const i of parameters) if (Number.isNaN(this.#x[i])) return true;
    return false;
  }

  #at(term: RowTerm, row: number): number {
    return valueAt(term, this.#x, this.#survey.sample.projection.rows, row);
  }

  /** A sum without its open terms. */
  #knownPart({ args, weights, value }: RowTerm, row: number): number {
    let total = value;
    for (let k = 0; k < args.length; k++) if (!this.#isOpen(args[k])) total += weights[k] * this.#at(args[k], row);
    return total;
  }

  #rowsFor({ columns }: RowTerm, otherwise: RowPair): RowPair {
    if (columns.length === 0) return otherwise;
    return drawRowPair(this.#random, this.#survey.orders[oneOf(this.#random, columns)], this.#misfits);
  }

  /** Pieces side by side have places of their own, unless they make up one argument. */
  #rowsWithin(term: RowTerm, { change, rows }: Aim): RowPair {
    return Number.isNaN(change) && happens(this.#random, MOSTLY) ? this.#rowsFor(term, rows) : rows;
  }

  #set(i: number, value: number): void {
    const random = this.#random;
    this.#x[i] = allowedValue(
      random,
      this.#survey.sample.projection.box,
      i,
      Number.isFinite(value) ? value : blindValue(random),
    );
  }

  #noticeableChange(): number {
    const [least, most] = happens(this.#random, MOSTLY) ? CHANGE.usual : CHANGE.slight;
    return sign(this.#random) * logUniform(this.#random, least, most);
  }

  #aim(term: RowTerm, aim: Aim): void {
    if (!this.#isOpen(term)) return;
    const { op, args } = term;
    const [first, second] = args;
    if (op === "parameter") this.#set(term.value, aim.level);
    else if (op === "sum") this.#aimSum(term, aim);
    else if (op === "mul" || op === "div") this.#aimProduct(term, aim);
    else if (op === "square" || op === "sqrt") this.#aimBase(first, op === "square" ? 2 : 0.5, aim);
    else if (op === "pow") this.#aimPower(first, second, aim);
    else if (op === "exp" || op === "expm1") this.#aimExponent(first, 1, aim);
    else if (op === "sin" || op === "cos" || op === "tan") this.#aimAngle(first, aim);
    else if (op === "abs") this.#aim(first, { ...aim, keepsSign: false });
    else if (op === "log" || op === "log2" || op === "log10") {
      const level =
        varies(first) || Number.isNaN(aim.level) ? about(this.#random, TERM_SPREAD) : exp(LOG_BASES[op] * aim.level);
      this.#aim(first, { ...aim, level, change: Number.NaN, keepsSign: true });
    } else if (op === "select") {
      for (const arg of args) this.#aim(arg, aim);
    } else if (second) this.#aimRivals(first, second, aim);
    else {
      // Any other function bends near 0, and a table within its own range.
      const { xs } = term.polyline ?? { xs: [-1, 1] };
      const span = xs[xs.length - 1] - xs[0];
      const level = xs[0] + span * this.#random.uniform();
      this.#aim(first, { ...aim, level, change: (span / 2) * this.#noticeableChange(), keepsSign: false });
    }
  }

  /** The two sides of a comparison, a min or a max meet at some row. */
  #aimRivals(first: RowTerm, second: RowTerm, aim: Aim): void {
    const [known, open] =
      this.#isOpen(second) && (!this.#isOpen(first) || varies(first)) ? [first, second] : [second, first];
    this.#aim(known, aim);
    const rows = this.#rowsFor(varies(known) ? known : open, aim.rows);
    const between = this.#random.uniform();
    const level = between * this.#at(known, rows.near) + (1 - between) * this.#at(known, rows.far);
    this.#aim(open, { ...aim, rows, level: level === 0 && open.op !== "sum" ? aim.level : level, keepsSign: false });
  }

  #aimAngle(angle: RowTerm, aim: Aim): void {
    const random = this.#random;
    const carrier = varies(angle) ? oneOf(random, carriersIn(angle)) : angle;
    const spectrum = this.#survey.spectra.get(carrier);
    const distance = this.#at(carrier, aim.rows.far) - this.#at(carrier, aim.rows.near);
    const isScanned = spectrum?.rounds.length && happens(random, MOSTLY);
    const change = isScanned
      ? drawFrequency(random, spectrum, this.#survey.waveCount === 1) * distance
      : this.#noticeableChange();
    this.#aim(angle, { ...aim, level: Math.PI * (2 * random.uniform() - 1), change, keepsSign: false });
  }

  /** For exp(logBase · exponent). */
  #aimExponent(exponent: RowTerm, logBase: number, aim: Aim): void {
    const level = isUsable(aim.level) ? log(Math.abs(aim.level)) : this.#noticeableChange();
    this.#aim(exponent, {
      ...aim,
      level: level / logBase,
      change: this.#noticeableChange() / logBase,
      keepsSign: false,
    });
  }

  #aimBase(base: RowTerm, power: number, aim: Aim): void {
    const [level, change] = [aim.level, aim.change].map((value) => pow(Math.abs(value), 1 / power));
    const keepsSign = power < 0 || !Number.isInteger(power);
    this.#aim(base, { ...aim, level, change: power > 0 ? change : Number.NaN, keepsSign });
  }

  #aimPower(base: RowTerm, exponent: RowTerm, aim: Aim): void {
    const random = this.#random;
    const { near, far } = aim.rows;
    if (!varies(base) && !this.#isOpen(base)) {
      this.#aimExponent(exponent, log(Math.abs(this.#at(base, far))), aim);
      return;
    }
    const hasFixedPower = exponent.parameters.length === 0;
    const power = sign(random, POSITIVE_SHARE) * about(random, EXPONENT_SPREAD);
    const wish = { ...aim, level: varies(exponent) ? Number.NaN : power, change: Number.NaN, keepsSign: false };
    this.#aim(exponent, wish);
    const rise = this.#at(exponent, far) - this.#at(exponent, near);
    if (rise !== 0 && !varies(base))
      this.#aim(base, { ...wish, level: exp(this.#noticeableChange() / rise), keepsSign: true });
    else if (hasFixedPower || !varies(base)) this.#aimBase(base, this.#at(exponent, far), aim);
    else this.#aim(base, { ...wish, level: about(random, 2), keepsSign: true });
  }

  /** The last factor takes whatever size the product needs. */
  #aimProduct(product: RowTerm, aim: Aim): void {
    const factors = orderedFactorsOf(product, this.#survey.sample.projection.linear);
    const open = factors.filter(({ term }) => this.#isOpen(term));
    const last = open.pop() as Factor;
    const hasSeveralPlaces = open.length > 1 && varies(open[1].term);
    for (const { term, divides } of open) {
      const rows = hasSeveralPlaces ? this.#rowsWithin(term, aim) : aim.rows;
      this.#aim(term, { level: Number.NaN, change: Number.NaN, keepsSign: aim.keepsSign || divides, rows });
    }
    if (!this.#isOpen(last.term)) return;
    const restAt = (row: number): number => {
      let rest = 1;
      for (const factor of factors) {
        if (factor !== last) rest *= factor.divides ? 1 / this.#at(factor.term, row) : this.#at(factor.term, row);
      }
      return rest;
    };
    const rest = restAt(aim.rows.far);
    let level = aim.level / rest;
    const change = aim.change / rest;
    if (!varies(last.term) && varies(product) && !Number.isNaN(aim.change)) {
      const rise = rest - restAt(aim.rows.near);
      level = aim.change / (isUsable(rise) ? rise : rest);
      if (happens(this.#random, POSITIVE_SHARE)) level = Math.abs(level);
    }
    if (last.divides) level = 1 / (isUsable(level) ? level : change);
    this.#aim(last.term, {
      rows: aim.rows,
      level: isUsable(level) ? level : Number.NaN,
      change: last.divides ? Number.NaN : change,
      keepsSign: aim.keepsSign || last.divides,
    });
  }

  /** Terms with columns take their size from the rest of the sum. Then a term without any shifts the whole. */
  #aimSum(sum: RowTerm, aim: Aim): void {
    const random = this.#random;
    const { args, weights } = sum;
    const knownAt = (row: number): number => this.#knownPart(sum, row);
    const open: number[] = [];
    for (let k = 0; k < args.length; k++) if (this.#isOpen(args[k])) open.push(k);
    const isAnchored = args.some((arg) => varies(arg) && !this.#isOpen(arg));
    const pieces = open.filter((k) => varies(args[k]));
    for (const k of pieces) {
      const rows = pieces.length > 1 ? this.#rowsWithin(args[k], aim) : aim.rows;
      const known = sum === this.#survey.formula ? 0 : knownAt(rows.far);
      const isRelative = isUsable(known) && (Number.isNaN(aim.level) || open.length > 1 || happens(random, MOSTLY));
      const size = isRelative ? known * sign(random, aim.keepsSign ? MOSTLY : 0.5) : aim.level - known;
      const level = size * (isRelative || open.length > 1 ? about(random, TERM_SPREAD) : 1);
      const change = aim.change * (k === pieces[0] ? 1 : sign(random) * about(random, TERM_SPREAD));
      const keepsSign = aim.keepsSign && args.length === 1;
      this.#aim(args[k], { level: level / weights[k], change: change / weights[k], keepsSign, rows });
    }
    for (const k of open) {
      if (!this.#isOpen(args[k])) continue;
      const level = this.#shiftFor(knownAt, aim, isAnchored);
      this.#aim(args[k], { ...aim, level: level / weights[k], change: Number.NaN });
    }
  }

  /** The constant to add to the known part of a sum. `isAnchored` says that the data alone set that part's scale. */
  #shiftFor(knownAt: (row: number) => number, { level, keepsSign, rows }: Aim, isAnchored: boolean): number {
    const random = this.#random;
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
}
