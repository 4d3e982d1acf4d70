// Rows such as Total, Avg and SD. A label alone is weak evidence, since SD is also a state and "average" a grade. So a
// row is a summary if its numbers are what the label says, or if the label stands in a column that has no others.
import { isNumber, isValue, lastDigitOf, numberIn } from "./numbers.ts";
import { type DecimalMark, quote, type Row, TableError } from "./table.ts";

const TOTAL = /^((grand |sub-?)?totals?|sum|summe|gesamt|somme|suma|totale|totaal|Σ|合计|合計)$/iu;
const AVERAGE = /^(mean|average|avg|mittelwert|durchschnitt|moyenne|promedio|平均)$/i;
const DEVIATION = /^(st(an)?d(ard)?[ _]?(dev(iation)?|err(or)?)?|st ?dev ?[sp]?|stabw|[ée]cart.type|variance|median)$/i;
/** These are as often a code or a category. */
const SHORT = /^(sd|se|sem|%? ?(cv|rsd) ?%?|var|min(imum)?|max(imum)?|range|n|count|media|ave?|mw|ø)$/i;
/** Allows for the rounding of a long sum. */
const RELATIVE_TOLERANCE = 1e-9;

function bareLabel(cell: string): string {
  return cell.replace(/\(.*\)|[.:=]/g, "").trim();
}

export function isSummaryLabel(cell: string): boolean {
  if (!/^[\p{L}%]/u.test(cell)) return false;
  const label = bareLabel(cell);
  return [TOTAL, AVERAGE, DEVIATION, SHORT].some((pattern) => pattern.test(label));
}

/** The statistics of a column so far, by Welford's update. */
class Tally {
  count = 0;
  private mean = 0;
  private squares = 0;
  private least = Number.POSITIVE_INFINITY;
  private most = Number.NEGATIVE_INFINITY;

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  /** What a row with that label could hold. */
  expected(label: string): number[] {
    const { count, mean, squares } = this;
    if (count < 2) return [];
    if (TOTAL.test(label)) return [mean * count];
    if (AVERAGE.test(label)) return [mean];
    if (!isSummaryLabel(label)) return [mean * count, mean];
    const variance = squares / (count - 1);
    const spreads = [variance, variance / count, squares / count].map(Math.sqrt);
    return [...spreads, variance, mean, count, this.least, this.most, this.most - this.least];
  }
}

export interface Summaries {
  rows: Set<Row>;
  remarks: string[];
}

/** `places` are the columns that will be read, and `labelPlaces` those in which a label may stand. */
export function findSummaries(rows: Row[], places: number[], labelPlaces: number[], mark: DecimalMark): Summaries {
  const labelPlaceOf = ({ cells }: Row): number | undefined =>
    labelPlaces.find((at) => isSummaryLabel(cells[at] ?? ""));
  const labelled = rows.map(labelPlaceOf);
  const plain = rows.filter((_, at) => labelled[at] === undefined);
  const hasLabels = new Map(
    labelPlaces.map((at) => [at, plain.length === 0 || plain.some(({ cells }) => !isValue(cells[at]))]),
  );
  const isNumbered = new Map(
    labelPlaces.map((at) => [at, !hasLabels.get(at) && rows.some(({ cells }) => isNumber(cells[at]))]),
  );
  const foot = labelled.lastIndexOf(undefined) + 1;

  const newTallies = (): Tally[] => places.map(() => new Tally());
  const whole = newTallies();
  let group = newTallies();
  const agrees = ({ cells }: Row, label: string): boolean =>
    places.some((at) => isNumber(cells[at])) &&
    [whole, group].some((tallies) =>
      places.every((at, column) => {
        const value = numberIn(cells[at] ?? "", mark);
        if (Number.isNaN(value)) return true;
        const tolerance = lastDigitOf(cells[at], mark) / 2 + RELATIVE_TOLERANCE * Math.abs(value);
        return tallies[column].expected(label).some((expected) => Math.abs(expected - value) <= tolerance);
      }),
    );

  const found: Summaries = { rows: new Set(), remarks: [] };
  const categories = new Set<string>();
  const isSummary = (row: Row, at: number): boolean => {
    const place = labelled[at];
    if (place === undefined) return at === foot - 1 && lacksItsLabel(rows, at, labelPlaces[0]) && agrees(row, "");
    const label = bareLabel(row.cells[place]);
    const followsSummary = found.rows.has(rows[at - 1]);
    if (isNumbered.get(place) || (at >= foot && followsSummary)) return true;
    const isShort = SHORT.test(label);
    if (!categories.has(label) && (!isShort || at >= foot || followsSummary) && agrees(row, label)) return true;
    if (TOTAL.test(label) || (at >= foot && !isShort && !categories.has(label))) {
      const cause = `Line ${row.line} is marked ${quote(row.cells[place])}, so it seems not to be data`;
      throw new TableError(`${cause}, but it does not sum up the rows above. Delete or rename it.`);
    }
    if (at >= foot && !categories.has(label)) {
      found.remarks.push(`Line ${row.line} is marked ${quote(label)}, and was read as data: it sums up no rows.`);
    }
    categories.add(label);
    return false;
  };
  for (const [at, row] of rows.entries()) {
    if (isSummary(row, at)) {
      found.rows.add(row);
      continue;
    }
    if (found.rows.has(rows[at - 1])) group = newTallies();
    for (const [column, place] of places.entries()) {
      const value = numberIn(row.cells[place] ?? "", mark);
      whole[column].add(value);
      group[column].add(value);
    }
  }
  return found;
}

/** Whether the row's first cell is blank where all above are filled, or text where all above are numbers. */
function lacksItsLabel(rows: Row[], at: number, place: number): boolean {
  const label = rows[at].cells[place];
  const above = rows.slice(0, at).map(({ cells }) => cells[place]);
  return label ? !isValue(label) && above.every(isNumber) : above.every((cell) => !isValue(cell));
}
