import { decodeStored } from "../shared/damage.ts";
import type { Outcome, Point } from "./outcome.ts";

export type RunRow = {
  number: number;
  checkAt: number | null;
  evaluations: number | null;
  value: number | null;
  error: number | null;
  violation: number | null;
  feasible: number | null;
  failure: string | null;
  engineVersion: string | null;
  /** A list as JSON; null where none was kept. */
  warnings: string | null;
};

export interface BestRun {
  number: number;
  point: Point;
}

/** Feasible before infeasible; then by value, or by violation; then by number, so that arrival order does not count. */
function ranksBefore(a: BestRun, b: BestRun, sign: 1 | -1): boolean {
  const [p, q] = [a.point, b.point];
  if (p.feasible !== q.feasible) return p.feasible;
  const difference = p.feasible ? sign * (p.value - q.value) : p.violation - q.violation;
  return (difference || a.number - b.number) < 0;
}

/** The runs that a study has started, and the best point of each row. */
export class RunTable {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  add(number: number, cell: number): void {
    this.#sql.exec("INSERT INTO runs (number, cell, checkAt) VALUES (?, ?, 0)", number, cell);
  }

  isGoing(number: number): boolean {
    return this.#sql.exec("SELECT 1 FROM runs WHERE number = ? AND checkAt IS NOT NULL", number).toArray().length > 0;
  }

  /** The runs that have not ended, and are to be looked at by `time`. */
  going(time = Number.MAX_SAFE_INTEGER): number[] {
    return this.#numbers("SELECT number FROM runs WHERE checkAt <= ? ORDER BY checkAt, number", time);
  }

  checkAt(number: number, time: number | null): void {
    this.#sql.exec("UPDATE runs SET checkAt = ? WHERE number = ? AND checkAt IS NOT NULL", time, number);
  }

  end(number: number, cell: number, sign: 1 | -1, outcome: Outcome): void {
    const { evaluations, best, failure, engineVersion = null, warnings } = outcome;
    const figures = best ? [best.value, best.error, best.violation, Number(best.feasible)] : [null, null, null, null];
    this.#sql.exec(
      `UPDATE runs SET checkAt = NULL, evaluations = ?, value = ?, error = ?, violation = ?, feasible = ?, failure = ?,
       engineVersion = ?, warnings = ? WHERE number = ?`,
      evaluations,
      ...figures,
      failure && JSON.stringify(failure),
      engineVersion,
      warnings ? JSON.stringify(warnings) : null,
      number,
    );
    const leader = this.bestOf(cell);
    if (best && (!leader || ranksBefore({ number, point: best }, leader, sign))) {
      this.#sql.exec("INSERT OR REPLACE INTO bests VALUES (?, ?, ?)", cell, number, JSON.stringify(best));
    }
  }

  bestOf(cell: number): BestRun | null {
    const query = "SELECT number, point FROM bests WHERE cell = ?";
    const [row] = this.#sql.exec<{ number: number; point: string }>(query, cell).toArray();
    return row ? { number: row.number, point: decodeStored(() => JSON.parse(row.point)) } : null;
  }

  endedIn(cell: number): RunRow[] {
    return this.#sql.exec<RunRow>("SELECT * FROM runs WHERE cell = ? AND evaluations IS NOT NULL", cell).toArray();
  }

  all(): RunRow[] {
    return this.#sql.exec<RunRow>("SELECT * FROM runs ORDER BY cell, number").toArray();
  }

  first(count: number): number[] {
    return this.#numbers("SELECT number FROM runs ORDER BY number LIMIT ?", count);
  }

  remove(number: number): void {
    this.#sql.exec("DELETE FROM runs WHERE number = ?", number);
  }

  #numbers(query: string, binding: number): number[] {
    return Array.from(this.#sql.exec<{ number: number }>(query, binding), ({ number }) => number);
  }
}
