// The numbers of the rows read so far, against which a row that may be a summary is checked.
import { isNumber, lastDigitOf, numberIn } from "./numbers.ts";
import { type Statistic, Tally } from "./statistics.ts";
import type { DecimalMark, Row } from "./table.ts";

/** A statistic may have been worked out before the rows were rounded. This is a share of the column's deviation. */
const TOLERANCE = 0.005;
/** A statistic needs so many rows. */
export const FEWEST_ROWS = 2;

/** For each column that is read: all the rows of data so far, and those since the last summary. */
export class Tallies {
  readonly #places: number[];
  readonly #mark: DecimalMark;
  readonly #whole: Tally[];
  #group: Tally[];
  #isClosed = false;

  constructor(places: number[], mark: DecimalMark) {
    this.#places = places;
    this.#mark = mark;
    this.#whole = places.map(() => new Tally());
    this.#group = places.map(() => new Tally());
  }

  add({ cells }: Row): void {
    if (this.#isClosed) this.#group = this.#places.map(() => new Tally());
    this.#isClosed = false;
    for (const [column, at] of this.#places.entries()) {
      const value = numberIn(cells[at] ?? "", this.#mark);
      this.#whole[column].add(value);
      this.#group[column].add(value);
    }
  }

  closeGroup(): void {
    this.#isClosed = true;
  }

  /** Whether each of the row's numbers is that statistic of its column, to the digits that are written. */
  agree({ cells }: Row, statistic: Statistic): boolean {
    const fits = (tally: Tally, text = ""): boolean => {
      if (!isNumber(text)) return true;
      if (tally.count < FEWEST_ROWS) return false;
      const tolerance = lastDigitOf(text, this.#mark) / 2 + TOLERANCE * tally.deviation;
      return statistic.values(tally).some((value) => Math.abs(value - numberIn(text, this.#mark)) <= tolerance);
    };
    const allFit = (tallies: Tally[]): boolean => this.#places.every((at, column) => fits(tallies[column], cells[at]));
    return this.#places.some((at) => isNumber(cells[at])) && (allFit(this.#group) || allFit(this.#whole));
  }
}
