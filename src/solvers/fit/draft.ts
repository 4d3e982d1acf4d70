// A point that is being drawn, in which NaN marks the parameters that are still open.
import { valueAt } from "../../evaluate/fit/row-program.ts";
import type { Random } from "../../math/random.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import { allowedValue, blindValue, drawRowPair, oneOf, type RowPair } from "./chance.ts";
import type { Survey } from "./survey.ts";

export class Draft {
  readonly survey: Survey;
  readonly random: Random;
  readonly x: Float64Array;
  /** Running totals of how badly the sample's rows are fitted. */
  readonly #misfits: Float64Array;

  constructor(survey: Survey, random: Random, misfits: Float64Array, x: Float64Array) {
    this.survey = survey;
    this.random = random;
    this.x = x;
    this.#misfits = misfits;
  }

  isOpen({ parameters }: RowTerm): boolean {
    for (const i of parameters) if (Number.isNaN(this.x[i])) return true;
    return false;
  }

  /** The linear parameters are solved for, so they are drawn only for the sake of others. */
  get isComplete(): boolean {
    for (const i of this.survey.drawn) if (Number.isNaN(this.x[i])) return false;
    return true;
  }

  at(term: RowTerm, row: number): number {
    return valueAt(term, this.x, this.survey.sample.projection.rows, row);
  }

  /** A sum without its open terms. */
  knownPart({ args, weights, value }: RowTerm, row: number): number {
    let total = value;
    for (let k = 0; k < args.length; k++) if (!this.isOpen(args[k])) total += weights[k] * this.at(args[k], row);
    return total;
  }

  /** Two rows along one of the term's columns, if it has any. */
  rowsFor({ columns }: RowTerm, otherwise: RowPair): RowPair {
    if (columns.length === 0) return otherwise;
    return drawRowPair(this.random, this.survey.orders[oneOf(this.random, columns)], this.#misfits);
  }

  /** Without a finite value, one is drawn blindly. */
  set(i: number, value: number): void {
    const { random } = this;
    this.x[i] = allowedValue(
      random,
      this.survey.sample.projection.box,
      i,
      Number.isFinite(value) ? value : blindValue(random),
    );
  }
}
