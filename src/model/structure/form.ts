// A model as a matrix: minimise offset + Σ cost·x + Σ square·x², where each row of A x lies between two numbers.

/** A constant and weighted columns, none of them twice. */
export interface Affine {
  constant: number;
  /** How far the constant may have been rounded. */
  error: number;
  columns: number[];
  weights: number[];
}

export interface MatrixRows {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Row k holds the entries from `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * The first columns are the model's variables, and the first rows its constraint rows. Further columns stand for parts
 * of its formulas, and further rows tie them to the variables. Both have the same minimum, at the same points.
 */
export interface MatrixForm {
  readonly offset: number;
  readonly cost: Float64Array;
  /** None is below 0. Null for a linear model; a model that has them has no integers. */
  readonly squares: Float64Array | null;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly rows: MatrixRows;
}

/** A row's constant that may be wrong by more than this, as after cancelling a huge M, widens the row. */
const HARMLESS_ERROR = 1e-9;

export function columnAlone(column: number): Affine {
  return { constant: 0, error: 0, columns: [column], weights: [1] };
}

export class FormBuilder {
  offset = 0;
  readonly cost: number[];
  readonly squares: number[];
  readonly lower: number[];
  readonly upper: number[];
  readonly integer: number[];
  readonly #rows: Record<keyof MatrixRows, number[]>;

  /** Begins with the columns, the costs and the rows that are given. */
  constructor({ cost, lower, upper, integer, rows }: Partial<MatrixForm>) {
    const list = (values?: ArrayLike<number>): number[] => Array.from(values ?? []);
    [this.lower, this.upper, this.integer] = [lower, upper, integer].map(list);
    this.cost = this.lower.map((_, j) => cost?.[j] ?? 0);
    this.squares = this.lower.map(() => 0);
    this.#rows = {
      lower: list(rows?.lower),
      upper: list(rows?.upper),
      starts: list(rows?.starts ?? [0]),
      columns: list(rows?.columns),
      values: list(rows?.values),
    };
  }

  addColumn(lower = -Infinity, upper = Infinity, integer = 0): number {
    this.cost.push(0);
    this.squares.push(0);
    this.lower.push(lower);
    this.upper.push(upper);
    return this.integer.push(integer) - 1;
  }

  /** Adds the row `terms - column`, or `terms` alone, and says on which side of 0 it must lie. */
  addRow(terms: Affine, relation: "<=" | "==" | ">=", column?: number): void {
    const rows = this.#rows;
    const margin = terms.error > HARMLESS_ERROR ? terms.error : 0;
    rows.lower.push(relation === "<=" ? -Infinity : -terms.constant - margin);
    rows.upper.push(relation === ">=" ? Infinity : -terms.constant + margin);
    for (let k = 0; k < terms.columns.length; k++) {
      if (terms.weights[k] === 0) continue;
      rows.columns.push(terms.columns[k]);
      rows.values.push(terms.weights[k]);
    }
    if (column !== undefined) {
      rows.columns.push(column);
      rows.values.push(-1);
    }
    rows.starts.push(rows.columns.length);
  }

  /** A column that equals the terms. */
  columnFor(terms: Affine): number {
    if (terms.columns.length === 1 && terms.weights[0] === 1 && terms.constant === 0) return terms.columns[0];
    const column = this.addColumn();
    this.addRow(terms, "==", column);
    return column;
  }

  finish(): MatrixForm {
    const { lower, upper, starts, columns, values } = this.#rows;
    return {
      offset: this.offset,
      cost: new Float64Array(this.cost),
      squares: this.squares.some((weight) => weight > 0) ? new Float64Array(this.squares) : null,
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      integer: new Uint8Array(this.integer),
      rows: {
        lower: new Float64Array(lower),
        upper: new Float64Array(upper),
        starts: new Int32Array(starts),
        columns: new Int32Array(columns),
        values: new Float64Array(values),
      },
    };
  }
}
