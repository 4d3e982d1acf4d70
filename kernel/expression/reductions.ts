// Instructions that end a loop. The order of additions depends on the length alone, so results repeat to the bit.
import { Op } from "./opcodes";
import { addressOf, addTo, chain, strideOf, word } from "./operands";

/* @inline */ function term(op: i32, a: usize, b: usize): v128 {
  if (op === Op.sum) return v128.load(a);
  return op === Op.dot ? f64x2.mul(v128.load(a), v128.load(b)) : chain(v128.load(a), v128.load(b));
}

/** Σ a for `sum`, Σ a·b for `dot`, and otherwise Σ chain(a, b). */
/* @inline */ export function total(op: i32, first: usize, second: usize, bytes: usize, row: usize): f64 {
  let a = addressOf(first, row);
  let b = addressOf(second, row);
  const strideA = strideOf(first);
  const strideB = strideOf(second);
  let even = f64x2.splat(0);
  let odd = even;
  for (let left = bytes >> 5; left > 0; left--) {
    even = f64x2.add(even, term(op, a, b));
    odd = f64x2.add(odd, term(op, a + strideA, b + strideB));
    a += 2 * strideA;
    b += 2 * strideB;
  }
  if (bytes & 16) {
    even = f64x2.add(even, term(op, a, b));
    a += strideA;
    b += strideB;
  }
  if (bytes & 8) odd = f64x2.add(odd, f64x2.replace_lane(term(op, a, b), 1, 0));
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

export function product(a: usize, bytes: usize): f64 {
  let result: f64 = 1;
  for (let at: usize = 0; at < bytes; at += 8) result *= load<f64>(a + at);
  return result;
}

export function extreme(op: i32, a: usize, bytes: usize): f64 {
  let result = load<f64>(a);
  for (let at: usize = 8; at < bytes; at += 8) {
    result = op === Op.minOver ? min(result, load<f64>(a + at)) : max(result, load<f64>(a + at));
  }
  return result;
}

/** ln Σ e^a. The largest a is taken out first, so that no power overflows. */
export function logsumexpOver(a: usize, bytes: usize): f64 {
  const largest = extreme(Op.maxOver, a, bytes);
  if (!Number.isFinite(largest)) return largest;
  let sum: f64 = 0;
  for (let at: usize = 0; at < bytes; at += 8) sum += NativeMath.exp(load<f64>(a + at) - largest);
  return largest + NativeMath.log(sum);
}

/** Σ chain(a, b). The guarded product differs from the plain one only where that is NaN. */
function chainTotal(a: usize, b: usize, bytes: usize): f64 {
  const plain = total(Op.dot, a, b, bytes, 0);
  return Number.isNaN(plain) ? total(Op.chain, a, b, bytes, 0) : plain;
}

/** *to += c · Σ a·b */
export function accumulate(instruction: usize, bytes: usize): void {
  const sum = chainTotal(word(instruction, 2), word(instruction, 3), bytes);
  const scale = load<f64>(addressOf(word(instruction, 4), 0));
  if (sum !== 0 && scale !== 0) addTo(word(instruction, 1), scale * sum);
}

/** to[i] += c · a[i] */
export function spread(instruction: usize, bytes: usize): void {
  const to = word(instruction, 1);
  let a = addressOf(word(instruction, 2), 0);
  const stride = strideOf(word(instruction, 2));
  const scale = v128.load(addressOf(word(instruction, 4), 0));
  let at: usize = 0;
  for (; at + 8 < bytes; at += 16, a += stride) {
    v128.store(to + at, f64x2.add(v128.load(to + at), chain(v128.load(a), scale)));
  }
  if (at < bytes) addTo(to + at, f64x2.extract_lane(chain(v128.load(a), scale), 0));
}

/** to[b[i]] += c · a[i], where b holds byte offsets. */
export function scatter(instruction: usize, bytes: usize): void {
  const to = word(instruction, 1);
  let a = addressOf(word(instruction, 2), 0);
  const stride = strideOf(word(instruction, 2));
  let offsets = word(instruction, 3);
  const scale = v128.load(addressOf(word(instruction, 4), 0));
  for (let at: usize = 0; at < bytes; at += 16, a += stride, offsets += 8) {
    const pair = chain(v128.load(a), scale);
    addTo(to + word(offsets, 0), f64x2.extract_lane(pair, 0));
    if (at + 8 < bytes) addTo(to + word(offsets, 1), f64x2.extract_lane(pair, 1));
  }
}

/**
 * Adds JᵀJ for some rows of J to a matrix M, such that the whole is M + Mᵀ. The operands are a list of J's
 * columns, their number, and M's order. A column is three words: its operand, then either the byte offset of
 * its place in a row of M and 0, or 0 and a table of one such offset for each row of J.
 */
export function gram(instruction: usize, bytes: usize): void {
  const matrix = word(instruction, 1);
  const end = word(instruction, 2) + 12 * word(instruction, 3);
  const order = word(instruction, 4);
  for (let p = word(instruction, 2); p < end; p += 12) {
    for (let q = p; q < end; q += 12) {
      const share: f64 = p === q ? 0.5 : 1;
      if (word(p, 2) | word(q, 2)) gramByRow(matrix, order, p, q, share, bytes);
      else addTo(matrix + order * word(p, 1) + word(q, 1), share * chainTotal(word(p, 0), word(q, 0), bytes));
    }
  }
}

/* @inline */ function placeOf(column: usize, at: usize): usize {
  return word(column, 2) ? word(word(column, 2), at >> 3) : word(column, 1);
}

/* @inline */ function entryOf(column: usize, at: usize): f64 {
  return load<f64>(addressOf(word(column, 0), 0) + at * (strideOf(word(column, 0)) >> 4));
}

function gramByRow(matrix: usize, order: usize, p: usize, q: usize, share: f64, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 8) {
    const a = entryOf(p, at);
    const b = entryOf(q, at);
    if (a !== 0 && b !== 0) addTo(matrix + order * placeOf(p, at) + placeOf(q, at), share * a * b);
  }
}
