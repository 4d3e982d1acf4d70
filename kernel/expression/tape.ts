// Reverse mode over the scalars. A program leaves each scalar's partial derivatives in memory, with a whole loop as
// one scalar. The gradient of any scalar, a row of the tape, is then one pass over just the edges below it.
import { addTo, word } from "./operands";

/** A tape begins with these words. */
export enum Tape {
  /** The address of one adjoint for each variable, then one for each scalar; all are zero between passes. */
  adjoints,
  dimension,
  /** The address of three words for each row: its root's place, and the start and end of its list in `order`. */
  rows,
  /** The address of lists of places, parents first. */
  order,
  /** The address of the start of each place's edges. */
  edgeStarts,
  /** The address of two words for each edge: the place below, and the address of the partial derivative. */
  edges,
}

/** Leaves a row's gradient in the variables' adjoints. */
export function pass(tape: usize, row: usize): void {
  const adjoints = word(tape, Tape.adjoints);
  const order = word(tape, Tape.order);
  const edgeStarts = word(tape, Tape.edgeStarts);
  const edges = word(tape, Tape.edges);
  const entry = word(tape, Tape.rows) + 12 * row;
  store<f64>(adjoints + 8 * word(entry, 0), 1);
  for (let k = word(entry, 1), end = word(entry, 2); k < end; k++) {
    const place = word(order, k);
    const adjoint = load<f64>(adjoints + 8 * place);
    if (adjoint === 0) continue;
    store<f64>(adjoints + 8 * place, 0);
    const last = edges + 8 * word(edgeStarts, place + 1);
    for (let edge = edges + 8 * word(edgeStarts, place); edge < last; edge += 8) {
      const partial = load<f64>(word(edge, 1));
      if (partial !== 0) addTo(adjoints + 8 * word(edge, 0), adjoint * partial);
    }
  }
}

/** Writes the gradients of the first `count` rows, one after another. */
export function gradients(tape: usize, count: usize, into: usize): void {
  const adjoints = word(tape, Tape.adjoints);
  const bytes: usize = 8 * word(tape, Tape.dimension);
  for (let row: usize = 0; row < count; row++, into += bytes) {
    pass(tape, row);
    if (bytes > 512) {
      memory.copy(into, adjoints, bytes);
      memory.fill(adjoints, 0, bytes);
      continue;
    }
    for (let at: usize = 0; at < bytes; at += 8) {
      store<f64>(into + at, load<f64>(adjoints + at));
      store<f64>(adjoints + at, 0);
    }
  }
}
