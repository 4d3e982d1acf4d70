// Special ordered sets, written with binaries: one for each run of neighbours that may be nonzero together.
import { type Column, emptyBody, type FileModel, type OrderedSet, type Range, type Row } from "./file-model.ts";

/** A larger coefficient on a binary would turn the tolerance on integers into room for its column. */
const WIDEST_SWITCHED_RANGE = 1e9;

/** Each column's bounds, tightened by what any one linear row implies. Pyomo bounds a Piecewise's weights only so. */
function impliedRanges({ columns, rows }: FileModel): Range[] {
  const ranges = columns.map(({ lower, upper }) => ({ lower, upper }));
  for (const row of rows.filter(({ formula }) => Number(formula) === 0)) {
    // With either sign, the row reads Σ a·x <= limit.
    for (const sign of [1, -1]) {
      const limit = sign > 0 ? row.upper : -row.lower;
      const terms = row.columns.flatMap((column, k) => {
        const a = sign * row.coefficients[k];
        return a === 0 ? [] : { column, a, least: a * columns[column][a > 0 ? "lower" : "upper"] };
      });
      const open = terms.filter(({ least }) => !Number.isFinite(least));
      if (open.length > 1) continue;
      const room = terms.reduce((left, { least }) => (Number.isFinite(least) ? left - least : left), limit);
      for (const { column, a, least } of open.length > 0 ? open : terms) {
        const [range, bound] = [ranges[column], (open.length > 0 ? room : room + least) / a];
        if (a > 0) range.upper = Math.min(range.upper, bound);
        else range.lower = Math.max(range.lower, bound);
      }
    }
  }
  return ranges;
}

/** Rows that hold a column at 0 unless one of the binaries is 1. They are linear if it is bounded. */
function switchRows(name: string, column: number, range: Range, binaries: number[], columns: Column[]): Row[] {
  if (Math.max(range.upper, -range.lower) > WIDEST_SWITCHED_RANGE) {
    const formula = `${columns[column].name}*(1 - ${binaries.map((k) => columns[k].name).join(" - ")})`;
    return [{ name, ...emptyBody(), formula, lower: 0, upper: 0 }];
  }
  const row = (sign: number, bound: number): Row => ({
    name,
    columns: [column, ...binaries],
    coefficients: [sign, ...binaries.map(() => -bound)],
    formula: "",
    lower: Number.NEGATIVE_INFINITY,
    upper: 0,
  });
  return [...(range.upper > 0 ? [row(1, range.upper)] : []), ...(range.lower < 0 ? [row(-1, -range.lower)] : [])];
}

function addSet({ columns, rows }: FileModel, name: string, { members, width }: OrderedSet, ranges: Range[]): void {
  const binaries = members.slice(width - 1).map((_, k) => {
    return columns.push({ name: `${name}_${k}`, lower: 0, upper: 1, integer: true }) - 1;
  });
  rows.push({ name, columns: binaries, coefficients: binaries.map(() => 1), formula: "", lower: 1, upper: 1 });
  for (const [k, column] of members.entries()) {
    rows.push(...switchRows(name, column, ranges[column], binaries.slice(Math.max(0, k - width + 1), k + 1), columns));
  }
}

/** The same model without sets. The new columns and rows follow the file's own. */
export function withoutSets(model: FileModel): FileModel {
  const sets = model.sets.filter(({ members, width }) => members.length > width);
  if (sets.length === 0) return model;
  const ranges = impliedRanges(model);
  const extended = { ...model, columns: [...model.columns], rows: [...model.rows], sets: [] };
  for (const [k, set] of sets.entries()) addSet(extended, `_sos${k}`, set, ranges);
  return extended;
}
