// The random choices of a draw: rows, magnitudes, frequencies and values within bounds.

import { pow } from "../../math/elementary.ts";
import type { Random } from "../../math/random.ts";
import type { Box } from "../../model/variables.ts";
import { logUniform } from "../regions.ts";
import type { Spectrum } from "./frequencies.ts";

/** How often the anchor is a row that is badly fitted, rather than any row. */
const MISFIT_SHARE = 0.5;
/** The rows' distance in rank is count^(u^this) for a uniform u: on every scale, but more often a large one. */
const DISTANCE_BIAS = 0.6;
/** With nothing to go by, a value is within this factor of 1, or now and then of any size. */
const BLIND = { usual: 10, rare: 1e9, rareShare: 0.2, positiveShare: 0.7 };
/** A formula may hold a harmonic or a square of its wave. */
const HARMONICS = [1, 1, 1, 1, 1, 1, 1, 1 / 2, 1 / 2, 1 / 3, 2];
const STRONGEST_PEAK_SHARE = 0.5;
/** A product of waves shows not their frequencies, but the sum and the difference. This share of the draws allows for that. */
const MIXED_SHARE = 0.25;

/** The two rows at which a piece of the formula is given its size. */
export interface RowPair {
  /** Where it is centred. */
  near: number;
  /** Where it has changed noticeably. */
  far: number;
  /** The ends of the table, along the same column. */
  ends: [number, number];
}

/** A column with its rows in rising order, and each row's rank there. */
export interface ColumnOrder {
  values: Float64Array;
  rows: Int32Array;
  ranks: Int32Array;
}

export function orderOf(values: Float64Array): ColumnOrder {
  const rows = new Int32Array(values.length).map((_, row) => row).sort((a, b) => values[a] - values[b]);
  const ranks = new Int32Array(rows.length);
  for (let rank = 0; rank < rows.length; rank++) ranks[rows[rank]] = rank;
  return { values, rows, ranks };
}

export function happens(random: Random, share: number): boolean {
  return random.uniform() < share;
}

export function oneOf<T>(random: Random, items: readonly T[]): T {
  return items[random.below(items.length)];
}

export function sign(random: Random, positiveShare = 0.5): number {
  return happens(random, positiveShare) ? 1 : -1;
}

/** A factor between 1/spread and spread. */
export function about(random: Random, spread: number): number {
  return logUniform(random, 1 / spread, spread);
}

export function blindValue(random: Random): number {
  return sign(random, BLIND.positiveShare) * about(random, happens(random, BLIND.rareShare) ? BLIND.rare : BLIND.usual);
}

export function runningTotals(weights: Float64Array): Float64Array {
  const totals = weights.slice();
  for (let i = 1; i < totals.length; i++) totals[i] += totals[i - 1];
  return totals;
}

/** An index, in proportion to the weights whose running totals are given. */
function weightedIndex(random: Random, totals: Float64Array): number {
  const mark = random.uniform() * totals[totals.length - 1];
  let low = 0;
  for (let high = totals.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (totals[middle] < mark) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `misfits` are running totals over the sample's rows. */
export function drawRowPair(random: Random, { values, rows, ranks }: ColumnOrder, misfits: Float64Array): RowPair {
  const last = rows.length - 1;
  const near = happens(random, MISFIT_SHARE) ? weightedIndex(random, misfits) : random.below(rows.length);
  const direction = random.below(last) < ranks[near] ? -1 : 1;
  const distance = Math.floor(pow(rows.length, pow(random.uniform(), DISTANCE_BIAS)));
  let rank = Math.max(0, Math.min(last, ranks[near] + direction * distance));
  while (rank > 0 && rank < last && values[rows[rank]] === values[near]) rank += direction;
  if (values[rows[rank]] === values[near]) rank = last - rank;
  return { near, far: rows[rank], ends: [rows[0], rows[last]] };
}

export function drawFrequency(random: Random, { rounds }: Spectrum, isAlone: boolean): number {
  if (!isAlone && rounds.length > 1 && happens(random, MIXED_SHARE)) {
    const [[strongest], [other]] = [rounds[0], rounds[1 + random.below(rounds.length - 1)]];
    const [sum, difference] = [strongest.frequency + other.frequency, Math.abs(strongest.frequency - other.frequency)];
    return oneOf(random, [difference, difference, difference / 2, sum / 2]);
  }
  const peaks = rounds[Math.min(random.below(rounds.length), random.below(rounds.length))];
  const { frequency } = happens(random, STRONGEST_PEAK_SHARE) ? peaks[0] : oneOf(random, peaks);
  return frequency * oneOf(random, HARMONICS);
}

/** The value or its opposite, if the bounds allow either, and otherwise one drawn within them. */
export function allowedValue(random: Random, { lower, upper, integer }: Box, i: number, value: number): number {
  const low = lower[i];
  const high = upper[i];
  let allowed = value >= low && value <= high ? value : -value;
  if (!(allowed >= low && allowed <= high)) {
    if (high - low === Infinity) allowed = low > -Infinity ? low + Math.abs(value) : high - Math.abs(value);
    else
      allowed = low > 0 && happens(random, 0.5) ? logUniform(random, low, high) : low + (high - low) * random.uniform();
  }
  return Math.max(low, Math.min(high, integer[i] ? Math.round(allowed) : allowed));
}
