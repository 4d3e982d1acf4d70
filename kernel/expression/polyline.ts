// Straight lines through a table of points, level beyond its ends. A table is a count n, n rising xs, and n ys.
// src/model/operators/polyline.ts does the same arithmetic for constants.
import { Op } from "./opcodes";
import { addressOf, word } from "./operands";

function polyline(op: i32, table: usize, x: f64): f64 {
  const bytes = 8 * usize(load<f64>(table));
  let left = table + 8;
  let right = table + bytes;
  if (Number.isNaN(x)) return x;
  if (op === Op.slope && (left === right || x < load<f64>(left) || x > load<f64>(right))) return 0;
  if (op === Op.interp && x <= load<f64>(left)) return load<f64>(left + bytes);
  if (op === Op.interp && x >= load<f64>(right)) return load<f64>(right + bytes);
  while (right - left > 8) {
    const middle = left + (((right - left) >> 4) << 3);
    if (load<f64>(middle) <= x) left = middle;
    else right = middle;
  }
  const slope = (load<f64>(right + bytes) - load<f64>(left + bytes)) / (load<f64>(right) - load<f64>(left));
  return op === Op.slope ? slope : load<f64>(left + bytes) + slope * (x - load<f64>(left));
}

/** The operands are the xs to look up, and the table. */
export function sweepPolyline(instruction: usize, bytes: usize, row: usize): void {
  const from = addressOf(word(instruction, 2), row);
  for (let at: usize = 0; at < bytes; at += 8) {
    const value = polyline(load<i32>(instruction), word(instruction, 3), load<f64>(from + at));
    store<f64>(word(instruction, 1) + at, value);
  }
}
