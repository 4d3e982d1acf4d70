// HiGHS's tolerances are absolute, so a model in very small or very large units is brought nearer to 1 first. Factors
// are powers of two, which change no digit, and a model in ordinary units is left as it is.
import { exp, log } from "../../../math/elementary.ts";
import type { MatrixForm } from "../../../model/structure/index.ts";

export interface Scaled {
  readonly form: MatrixForm;
  /** A column of the model is its unit times the scaled column. */
  readonly units: Float64Array;
  /** What the model's rows, and its objective, have been multiplied by. */
  readonly rowFactors: Float64Array;
  readonly costFactor: number;
}

/** A column keeps its unit unless its likely size lies outside this range. */
const ORDINARY = { least: 1e-3, most: 1e7 };
const UNIT_PASSES = 4;
/** A row is made smaller only while all its entries stay above 1, and HiGHS refuses entries from 1e15. */
const ROW = { large: 1e3, most: 1e13 };
/** Small costs are raised while the largest stays below `raised`, and large ones lowered towards `lowered`. */
const COST = { raised: 4096, lowered: 1e6, most: 1e10 };

const NUMBER = new DataView(new ArrayBuffer(8));

/** The power of two at or below a positive number. */
function powerOfTwo(value: number): number {
  NUMBER.setFloat64(0, value);
  NUMBER.setUint32(0, NUMBER.getUint32(0) & 0x7ff00000);
  NUMBER.setUint32(4, 0);
  return NUMBER.getFloat64(0) || 1;
}

/** The size of a row's constant; 0 where it has none. */
export function sideOf({ rows }: MatrixForm, row: number): number {
  const side = Math.abs(Number.isFinite(rows.upper[row]) ? rows.upper[row] : rows.lower[row]);
  return Number.isFinite(side) ? side : 0;
}

/** Each continuous column's likely size, as that at which its terms match the other terms of its rows. */
function unitsOf(form: MatrixForm): Float64Array {
  const { rows, lower, upper, integer } = form;
  const { starts, columns } = rows;
  const entryLogs = rows.values.map((value) => log(Math.abs(value)));
  const reachLogs = lower.map((end, j) => log(Math.max(-end, upper[j]) || 1));
  const logs = reachLogs.map((reach) => Math.min(0, reach));
  // The big M beside an integer says nothing of sizes.
  const telling = [...rows.lower.keys()].filter(
    (i) => !columns.subarray(starts[i], starts[i + 1]).some((j) => integer[j]),
  );
  for (let pass = 0; pass < UNIT_PASSES; pass++) {
    const [totals, counts] = [new Float64Array(logs.length), new Float64Array(logs.length)];
    for (const i of telling) {
      const side = sideOf(form, i);
      let mean = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) mean += entryLogs[k] + logs[columns[k]];
      mean /= starts[i + 1] - starts[i];
      const level = side > 0 ? log(side) : mean;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        totals[columns[k]] += level - entryLogs[k];
        counts[columns[k]]++;
      }
    }
    for (const [j, count] of counts.entries()) if (count > 0) logs[j] = Math.min(totals[j] / count, reachLogs[j]);
  }
  const largest = new Float64Array(logs.length);
  for (const [k, j] of columns.entries()) largest[j] = Math.max(largest[j], Math.abs(rows.values[k]));
  const isMixed = integer.includes(1);
  return logs.map((logSize, j) => {
    let size = exp(logSize);
    // Among integers a large unit could hide a big M, so a column gets one only from tiny entries and wide bounds.
    if (isMixed && size >= ORDINARY.least) size = Math.max(1, Math.min(1 / largest[j], upper[j] - lower[j]));
    const isOrdinary = size >= ORDINARY.least && size <= ORDINARY.most;
    return integer[j] || isOrdinary || size === Infinity ? 1 : powerOfTwo(size);
  });
}

/** The least and the largest size of the numbers that are not 0. */
export function rangeOf(values: Float64Array): [least: number, most: number] {
  let [least, most] = [Infinity, 0];
  for (const value of values) {
    if (value !== 0) least = Math.min(least, Math.abs(value));
    most = Math.max(most, Math.abs(value));
  }
  return most > 0 ? [least, most] : [1, 1];
}

function rowFactor(entries: Float64Array): number {
  const [least, most] = rangeOf(entries);
  const factor = most < 1 ? 2 / most : least > ROW.large ? 2 / least : 1;
  return powerOfTwo(Math.min(factor, ROW.most / most));
}

function costFactorOf(costs: Float64Array): number {
  const [least, most] = rangeOf(costs);
  const raised = Math.max(1, Math.min(2 / least, COST.raised / most));
  const lowered = Math.min(1, Math.max(2 / least, COST.lowered / most), COST.most / most);
  return powerOfTwo(raised * lowered);
}

export function scale(form: MatrixForm): Scaled {
  const { rows } = form;
  const units = unitsOf(form);
  const values = rows.values.map((value, k) => value * units[rows.columns[k]]);
  const rowFactors = rows.lower.map((_, i) => rowFactor(values.subarray(rows.starts[i], rows.starts[i + 1])));
  for (const [i, factor] of rowFactors.entries()) {
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) values[k] *= factor;
  }
  const cost = form.cost.map((value, j) => value * units[j]);
  const squares = form.squares?.map((value, j) => value * units[j] * units[j]);
  const costFactor = costFactorOf(squares ? cost.map((value, j) => Math.abs(value) + squares[j]) : cost);
  const perUnit = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => bound / units[j]);
  const timesFactor = (sides: Float64Array): Float64Array => sides.map((side, i) => side * rowFactors[i]);
  return {
    units,
    rowFactors,
    costFactor,
    form: {
      offset: form.offset * costFactor,
      cost: cost.map((value) => value * costFactor),
      squares: squares?.map((value) => value * costFactor) ?? null,
      lower: perUnit(form.lower),
      upper: perUnit(form.upper),
      integer: form.integer,
      rows: { ...rows, values, lower: timesFactor(rows.lower), upper: timesFactor(rows.upper) },
    },
  };
}
