import { FEASIBLE_VIOLATION } from "../evaluate/violation.ts";
import { RUN_LIMITS } from "./limits.ts";

export interface TraceRow {
  evaluations: number;
  /** Minimised. */
  value: number;
  violation: number;
  feasible: boolean;
  /** -Infinity where none is known. */
  bound: number;
  phase: string;
}

/** Every new best point while they fit; after that, rows evenly spaced in the logarithm of their evaluations. */
export interface Trace {
  rows: TraceRow[];
  /** Improvements within this ratio of evaluations share a row, which holds the last of them. */
  spacing: number;
  /** The evaluations at which the last row was opened. */
  openedAt: number;
}

export function createTrace(): Trace {
  return { rows: [], spacing: 1, openedAt: 0 };
}

export function extendTrace(trace: Trace, row: TraceRow): void {
  const { rows } = trace;
  const sharesRow = row.evaluations < trace.openedAt * trace.spacing && rows.length > 1;
  if (sharesRow || row.evaluations === rows.at(-1)?.evaluations) rows.pop();
  else trace.openedAt = row.evaluations;
  // A point that was lower only by using up the feasibility tolerance is dropped, so that feasible values never rise.
  while (rows.length > 0 && isFalseBest(rows[rows.length - 1], row)) rows.pop();
  rows.push(row);
  while (trace.rows.length > RUN_LIMITS.traceRows) thin(trace);
}

function isFalseBest(earlier: TraceRow, later: TraceRow): boolean {
  return earlier.violation <= FEASIBLE_VIOLATION && earlier.value < later.value;
}

/** The first spacing that drops any rows, and the factor by which its excess over 1 then grows. */
const FIRST_SPACING = 1.002;
const SPACING_GROWTH = 1.5;

function thin(trace: Trace): void {
  trace.spacing = Math.max(FIRST_SPACING, 1 + (trace.spacing - 1) * SPACING_GROWTH);
  let openedAt = 0;
  trace.rows = trace.rows.filter((_, index, rows) => {
    const next = rows[index + 1];
    if (next && next.evaluations < openedAt * trace.spacing) return false;
    openedAt = next?.evaluations;
    return true;
  });
}
