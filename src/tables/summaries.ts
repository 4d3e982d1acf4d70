// Finds rows such as Total, Avg and SD. A label alone may be a category's name, so it is weighed with the row's place
// in the table and with whether its numbers are what the label says.
import { isNumber, isValue } from "./numbers.ts";
import { MEAN, SPREAD, type Statistic, statisticNamed, TOTAL } from "./statistics.ts";
import { type DecimalMark, type Doubt, quote, type Row, TableError } from "./table.ts";
import { FEWEST_ROWS, Tallies } from "./tallies.ts";

/** More rows than this below a summary are taken for another group of data. */
const LONGEST_FOOT = 4;
const ADVICE = "Delete the row if it is not data. If it is, rename it or move it up.";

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
  const tallies = new Tallies(places, mark);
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
    if (isNumbered(place) || (at >= foot && followsSummary) || tallies.agree(row, statistic)) return true;
    if (lastUse.get(text) !== at || (statistic.evidence === "weak" && !isPlaced)) return false;
    // Below a row of data that is labelled `min`, `mean` is a category too.
    const isCategory = at < rows.length - 1 && labels[at - 1] !== undefined && !followsSummary;
    const isGrave = statistic.evidence === "likely" && isPlaced && !isCategory;
    const cause = `is marked ${quote(text)}, but its numbers do not sum up the rows above`;
    if (isGrave && statistic === MEAN) throw new TableError(`Line ${row.line} ${cause}. ${ADVICE}`);
    doubts.push({ line: row.line, cause, advice: isGrave ? ADVICE : undefined });
    return false;
  };

  /** Whether the labels above all hold a number, as S1 and S2 do, and this one does not. */
  const breaksSeries = (place: number, text: string): boolean => {
    const earlier = [...(seen.get(place) ?? [])];
    return !/\d/.test(text) && earlier.length > 1 && earlier.every((label) => /\d/.test(label));
  };

  /** Near the foot, a summary may have a label that is not known here, or none. */
  const judgeUnlabelled = (at: number): boolean => {
    const [row, place] = [rows[at], labelPlaces[0]];
    if (at < LONGEST_FOOT || at < rows.length - LONGEST_FOOT) return false;
    const text = row.cells[place] ?? "";
    const isOdd = text === "" ? !isValue(rows[at - 1].cells[place]) : !isValue(text) && isNumbered(place);
    if (tallies.agree(row, TOTAL) || tallies.agree(row, MEAN)) {
      if (isOdd || breaksSeries(place, text)) return true;
      doubts.push({ line: row.line, cause: "is the sum or the mean of the rows above" });
    }
    if (!summaries.has(rows[at - 1])) return false;
    if (isOdd || (breaksSeries(place, text) && tallies.agree(row, SPREAD))) return true;
    if (isValue(text) || /\d$/.test(text) || !isNew(place, text)) return false;
    throw new TableError(`Line ${row.line} is marked ${quote(text)}, and follows a summary row. ${ADVICE}`);
  };

  for (const [at, row] of rows.entries()) {
    const label = labels[at];
    if (label ? judgeLabelled(at, label) : judgeUnlabelled(at)) {
      summaries.add(row);
      tallies.closeGroup();
      continue;
    }
    tallies.add(row);
    for (const [place, texts] of seen) if (!isValue(row.cells[place])) texts.add(row.cells[place]);
  }
  return { summaries, doubts };
}
