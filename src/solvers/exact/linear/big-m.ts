// Branch and cut cannot be checked as a linear program can, and it errs where a row's numbers differ by more than its
// tolerances span: with x ≤ 1e8·b, a b of 1e-7 counts as 0 and lets x be 10. So such an M is first cut down to what
// the row can need, and HiGHS is believed only of a form whose numbers are then near enough to one another.
import type { MatrixForm } from "../../../model/structure/index.ts";
import { sideOf } from "./scaling.ts";

/** The largest ratio within a row, or of 1 to a cost, at which HiGHS's tolerance of 1e-6 is taken to be harmless. */
const TRUSTED_RATIO = 1e5;
/** A term that can never be larger than this, such as cos(pi/2)·x, is rounding error. */
const NEGLIGIBLE = 1e-10;
const PASSES = 8;
/** Implied bounds are loosened by this share, so that neither rounding nor a tolerance can make them bite. */
const PADDING = 1e-3;

export function isTrustworthy(form: MatrixForm): boolean {
  const { rows, lower, upper } = form;
  const matters = (value: number, j: number): boolean =>
    lower[j] < upper[j] && Math.abs(value) * (upper[j] - lower[j]) > NEGLIGIBLE;
  for (let i = 0; i < rows.lower.length; i++) {
    const side = sideOf(form, i);
    const isContinuous = rows.columns.subarray(rows.starts[i], rows.starts[i + 1]).some((j) => !form.integer[j]);
    // A tiny constant shows that the continuous columns are tiny too.
    let [least, most] = [isContinuous && side > NEGLIGIBLE ? side : Infinity, 0];
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      if (!matters(rows.values[k], rows.columns[k])) continue;
      least = Math.min(least, Math.abs(rows.values[k]));
      most = Math.max(most, Math.abs(rows.values[k]));
    }
    if (Math.max(1, most) > TRUSTED_RATIO * least) return false;
  }
  return form.cost.every((cost, j) => Math.abs(cost) * TRUSTED_RATIO >= 1 || !matters(cost, j));
}

/** Σ sign·value·x ≤ side. */
interface Inequality {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly sign: number;
  readonly side: number;
}

interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

function leastTerm({ lower, upper }: Bounds, value: number, j: number): number {
  return value && value * (value > 0 ? lower[j] : upper[j]);
}

/** Narrows each column to what the row leaves it when all the others are at their best. Says whether any gained much. */
function narrow(bounds: Bounds, integer: Uint8Array, { columns, values, sign, side }: Inequality): boolean {
  let [least, size, endless] = [0, Math.abs(side), 0];
  for (let k = 0; k < columns.length; k++) {
    const term = leastTerm(bounds, sign * values[k], columns[k]);
    if (term === -Infinity) endless++;
    else [least, size] = [least + term, size + Math.abs(term)];
  }
  let hasGained = false;
  for (let k = 0; k < columns.length && endless <= 1; k++) {
    const [j, value] = [columns[k], sign * values[k]];
    const term = leastTerm(bounds, value, j);
    if (value === 0 || (endless === 1 && term !== -Infinity)) continue;
    // In these terms the row says direction·x ≤ limit.
    const [direction, ends, others] = value > 0 ? [1, bounds.upper, bounds.lower] : [-1, bounds.lower, bounds.upper];
    const exact = (side - least + (endless ? 0 : term) + 1e-12 * size) / Math.abs(value);
    const padded = exact + PADDING * (1 + Math.abs(exact));
    const limit = Math.max(direction * others[j], integer[j] ? Math.floor(exact + PADDING) : padded);
    if (!(limit < direction * ends[j] - PADDING * Math.abs(limit))) continue;
    ends[j] = direction * limit;
    hasGained = true;
  }
  return hasGained;
}

/**
 * Where the row holds anyway at one value of a binary, the binary's entry need be no larger than what the rest of the
 * row can reach. Returns the row's new side.
 */
function shrinkEntries(bounds: Bounds, integer: Uint8Array, row: Inequality): number {
  const { columns, values, sign } = row;
  let { side } = row;
  for (let k = 0; k < columns.length; k++) {
    const [j, value] = [columns[k], sign * values[k]];
    const isBinary = integer[j] && bounds.lower[j] === 0 && bounds.upper[j] === 1;
    if (!isBinary || Math.abs(value) < 1 / PADDING) continue;
    const rest = values.reduce(
      (sum, other, l) => sum - (l === k ? 0 : leastTerm(bounds, -sign * other, columns[l])),
      0,
    );
    const loose = Math.ceil(rest + PADDING * Math.abs(rest));
    // The sides for the rest of the row at the binary's two values.
    const [tight, slack] = value > 0 ? [side - value, side] : [side, side - value];
    if (!(loose < slack && loose >= tight)) continue;
    values[k] = sign * Math.sign(value) * (loose - tight);
    if (value > 0) side = loose;
  }
  return side;
}

/** Rows up to this length are searched for a big M, at a cost of the length squared. */
const LONGEST_SHRUNK_ROW = 200;

/** A form with smaller entries that keeps every whole point whose objective is at most `cutoff`, and adds none. */
export function withSmallerM(form: MatrixForm, cutoff: number): MatrixForm {
  const { integer, cost } = form;
  const bounds = { lower: form.lower.slice(), upper: form.upper.slice() };
  const { starts, columns } = form.rows;
  const rows = {
    ...form.rows,
    lower: form.rows.lower.slice(),
    upper: form.rows.upper.slice(),
    values: form.rows.values.slice(),
  };
  const sidesOf = (i: number): Inequality[] => {
    const entries = {
      columns: columns.subarray(starts[i], starts[i + 1]),
      values: rows.values.subarray(starts[i], starts[i + 1]),
    };
    const both = [
      { ...entries, sign: 1, side: rows.upper[i] },
      { ...entries, sign: -1, side: -rows.lower[i] },
    ];
    return both.filter(({ side }) => side < Infinity);
  };
  const byRow = Array.from(rows.lower, (_, i) => sidesOf(i));
  const inequalities = byRow.flat();
  if (cutoff < Infinity) {
    inequalities.push({ columns: Int32Array.from(cost.keys()), values: cost, sign: 1, side: cutoff - form.offset });
  }
  for (let pass = 0, isGaining = true; pass < PASSES && isGaining; pass++) {
    isGaining = inequalities.filter((inequality) => narrow(bounds, integer, inequality)).length > 0;
  }
  for (const [i, [row, otherSide]] of byRow.entries()) {
    if (!row || otherSide || row.columns.length > LONGEST_SHRUNK_ROW) continue;
    (row.sign > 0 ? rows.upper : rows.lower)[i] = row.sign * shrinkEntries(bounds, integer, row);
  }
  return { ...form, ...bounds, rows };
}
