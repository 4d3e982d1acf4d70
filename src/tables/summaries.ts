// Finds rows such as Total, Avg and SD. A label alone may be a category's name, so it is weighed with the row's place
// in the table and with whether its numbers are what the label says.
import { isNumber, isValue, lastDigitOf, numberIn } from "./numbers.ts";
import { MEAN, SPREAD, type Statistic, statisticNamed, Tally, TOTAL } from "./statistics.ts";
import { type DecimalMark, type Doubt, quote, type Row, TableError } from "./table.ts";

/** A statistic may have been worked out before the rows were rounded. This is a share of the column's deviation. */
const TOLERANCE = 0.005;
/** More rows than this below a summary are taken for another group of data. */
const LONGEST_FOOT = 4;
/** A statistic needs so many rows. */
const FEWEST_ROWS = 2;
const ADVICE = "Delete the row if it is not data. If it is, rename it or move it up.";

/** The rows of data so far: all of them, and those since the last summary. */
class Ledger {
  private readonly places: number[];
  private readonly mark: DecimalMark;
  private readonly whole: Tally[];
  private group: Tally[];
  private isClosed = false;

  constructor(places: number[], mark: DecimalMark) {
    this.places = places;
    this.mark = mark;
    this.whole = places.map(() => new Tally());
    this.group = places.map(() => new Tally());
  }

  add({ cells }: Row): void {
    if (this.isClosed) this.group = this.places.map(() => new Tally());
    this.isClosed = false;
    for (const [column, at] of this.places.entries()) {
      const value = numberIn(cells[at] ?? "", this.mark);
      this.whole[column].add(value);
      this.group[column].add(value);
    }
  }

  closeGroup(): void {
    this.isClosed = true;
  }

  agrees({ cells }: Row, statistic: Statistic): boolean {
    const fits = (tally: Tally, text = ""): boolean => {
      if (!isNumber(text)) return true;
      if (tally.count < FEWEST_ROWS) return false;
      const tolerance = lastDigitOf(text, this.mark) / 2 + TOLERANCE * tally.deviation;
      return statistic.values(tally).some((value) => Math.abs(value - numberIn(text, this.mark)) <= tolerance);
    };
    const allFit = (tallies: Tally[]): boolean => this.places.every((at, column) => fits(tallies[column], cells[at]));
    return this.places.some((at) => isNumber(cells[at])) && (allFit(this.whole) || allFit(this.group));
  }
}

interface Label {
  place: number;
  text: string;
  statistic: Statistic;
}

function labelOf({ cells }: Row, labelPlaces: number[]): Label | undefined {
  for (const place of labelPlaces) {
    const statistic = statisticNamed(cells[place]);
    if (statistic) return { place, text: cells[place], statistic };
  }
  return undefined;
}

/** `places` are the columns that will be read, and `labelPlaces` those in which a label may stand. */
export function findSummaries(
  rows: Row[],
  places: number[],
  labelPlaces: number[],
  mark: DecimalMark,
): { summaries: Set<Row>; doubts: Doubt[] } {
  const labels = rows.map((row) => labelOf(row, labelPlaces));
  const foot = labels.lastIndexOf(undefined) + 1;
  const lastUse = new Map(labels.map((label, at) => [label?.text, at]));
  const summaries = new Set<Row>();
  const doubts: Doubt[] = [];
  const ledger = new Ledger(places, mark);
  /** For each column, the texts that rows of data hold in it. */
  const seen = new Map(labelPlaces.map((place) => [place, new Set<string>()]));
  const isNumbered = (place: number): boolean => seen.get(place)?.size === 0 && isNumber(rows[0].cells[place]);
  const isNew = (place: number, text: string): boolean => !seen.get(place)?.has(text);

  const judgeLabelled = (at: number, { place, text, statistic }: Label): boolean => {
    const [row, followsSummary] = [rows[at], summaries.has(rows[at - 1])];
    if (statistic === TOTAL || (statistic.evidence === "sure" && at >= FEWEST_ROWS)) return true;
    if (!isNew(place, text)) return false;
    const isPlaced = at >= foot || followsSummary;
    if (isNumbered(place) && at >= rows.length - LONGEST_FOOT) return true;
    if (statistic.evidence === "weak" && !isPlaced && !labels[at + 1]) return false;
    if (isNumbered(place) || (at >= foot && followsSummary) || ledger.agrees(row, statistic)) return true;
    if (lastUse.get(text) !== at || (statistic.evidence === "weak" && !isPlaced)) return false;
    // Below a row of data that is labelled `min`, `mean` is a category too.
    const isCategory = at < rows.length - 1 && labels[at - 1] !== undefined && !followsSummary;
    const isGrave = statistic.evidence === "likely" && isPlaced && !isCategory;
    const cause = `is marked ${quote(text)}, but its numbers do not sum up the rows above`;
    if (isGrave && statistic === MEAN) throw new TableError(`Line ${row.line} ${cause}. ${ADVICE}`);
    doubts.push({ line: row.line, cause, advice: isGrave ? ADVICE : undefined });
    return false;
  };

  /** By a label of another kind than those above, or where there are no labels by a blank line above it. */
  const standsOut = (at: number, place: number): boolean => {
    const [text = "", above] = [rows[at].cells[place], rows[at - 1].cells[place]];
    if (text === "") return !isValue(above);
    if (isValue(text))
      return places.includes(place) && rows[at].line > rows[at - 1].line + 1 && rows[1].line === rows[0].line + 1;
    const earlier = [...(seen.get(place) ?? [])];
    return isNumbered(place) || (!/\d/.test(text) && earlier.length > 1 && earlier.every((label) => /\d/.test(label)));
  };

  /** Near the foot, a summary may have a label that is not known here, or none. */
  const judgeUnlabelled = (at: number): boolean => {
    const [row, place] = [rows[at], labelPlaces[0]];
    if (at < LONGEST_FOOT || at < rows.length - LONGEST_FOOT) return false;
    const text = row.cells[place] ?? "";
    const agrees = ledger.agrees(row, TOTAL) || ledger.agrees(row, MEAN);
    const followsSummary = summaries.has(rows[at - 1]);
    if (standsOut(at, place) && (agrees || followsSummary)) return true;
    if (followsSummary && isValue(text) && ledger.agrees(row, SPREAD)) return true;
    if (followsSummary && !isValue(text) && !/\d$/.test(text) && isNew(place, text)) {
      throw new TableError(`Line ${row.line} is marked ${quote(text)}, and follows a summary row. ${ADVICE}`);
    }
    if (agrees) doubts.push({ line: row.line, cause: "is the sum or the mean of the rows above" });
    return false;
  };

  for (const [at, row] of rows.entries()) {
    const label = labels[at];
    if (label ? judgeLabelled(at, label) : judgeUnlabelled(at)) {
      summaries.add(row);
      ledger.closeGroup();
      continue;
    }
    ledger.add(row);
    for (const [place, texts] of seen) if (!isValue(row.cells[place])) texts.add(row.cells[place]);
  }
  return { summaries, doubts };
}
