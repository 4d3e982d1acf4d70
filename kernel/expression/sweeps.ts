// Elementwise instructions. A sweep of odd length also computes one spare lane, which nothing reads.
import { cos2x, exp2x, log2x, sin2x } from "../shared/simd-math";
import { Op } from "./opcodes";
import { addressOf, chain, strideOf, word } from "./operands";
import { scalarFunction } from "./scalar-functions";

/* @inline */ function truth(mask: v128): v128 {
  return v128.and(mask, f64x2.splat(1));
}

/* @inline */ function square(a: v128): v128 {
  return f64x2.mul(a, a);
}

/* @inline */ function sign(a: v128): v128 {
  const zero = f64x2.splat(0);
  const unit = v128.or(f64x2.splat(1), v128.and(a, f64x2.splat(-0.0)));
  return v128.bitselect(unit, a, f64x2.gt(f64x2.abs(a), zero));
}

/* @inline */ function round(a: v128): v128 {
  const whole = f64x2.trunc(a);
  const away = f64x2.ge(f64x2.abs(f64x2.sub(a, whole)), f64x2.splat(0.5));
  return v128.bitselect(f64x2.add(whole, sign(a)), whole, away);
}

/** `op` is a constant at each place this is inlined, so one line of it remains there. */
/* @inline */ function arithmetic(op: i32, a: v128, b: v128, c: v128): v128 {
  if (op === Op.add) return f64x2.add(a, b);
  if (op === Op.sub) return f64x2.sub(a, b);
  if (op === Op.mul) return f64x2.mul(a, b);
  if (op === Op.div) return f64x2.div(a, b);
  if (op === Op.chain) return chain(a, b);
  if (op === Op.neg) return f64x2.neg(a);
  if (op === Op.square) return square(a);
  if (op === Op.sqrt) return f64x2.sqrt(a);
  if (op === Op.abs) return f64x2.abs(a);
  if (op === Op.floor) return f64x2.floor(a);
  if (op === Op.ceil) return f64x2.ceil(a);
  if (op === Op.min) return f64x2.min(a, b);
  if (op === Op.max) return f64x2.max(a, b);
  if (op === Op.less) return truth(f64x2.lt(a, b));
  if (op === Op.lessOrEqual) return truth(f64x2.le(a, b));
  if (op === Op.equal) return truth(f64x2.eq(a, b));
  if (op === Op.unequal) return truth(f64x2.ne(a, b));
  if (op === Op.select) return v128.bitselect(b, c, f64x2.ne(a, f64x2.splat(0)));
  if (op === Op.sign) return sign(a);
  if (op === Op.round) return round(a);
  if (op === Op.mulAdd) return f64x2.add(f64x2.mul(a, b), c);
  if (op === Op.mulSub) return f64x2.sub(f64x2.mul(a, b), c);
  if (op === Op.mulSubFrom) return f64x2.sub(c, f64x2.mul(a, b));
  if (op === Op.mulMul) return f64x2.mul(f64x2.mul(a, b), c);
  if (op === Op.addAdd) return f64x2.add(f64x2.add(a, b), c);
  if (op === Op.addMul) return f64x2.mul(f64x2.add(a, b), c);
  if (op === Op.subMul) return f64x2.mul(f64x2.sub(a, b), c);
  if (op === Op.mulSquare) return square(f64x2.mul(a, b));
  if (op === Op.subSquare) return square(f64x2.sub(a, b));
  return f64x2.add(square(f64x2.sub(a, b)), c);
}

/* @inline */ export function sweep(op: i32, instruction: usize, bytes: usize, row: usize): void {
  let to = word(instruction, 1);
  let a = addressOf(word(instruction, 2), row);
  let b = addressOf(word(instruction, 3), row);
  let c = addressOf(word(instruction, 4), row);
  const strideA = strideOf(word(instruction, 2));
  const strideB = strideOf(word(instruction, 3));
  const strideC = strideOf(word(instruction, 4));
  const end = to + bytes;
  do {
    v128.store(to, arithmetic(op, v128.load(a), v128.load(b), v128.load(c)));
    a += strideA;
    b += strideB;
    c += strideC;
    to += 16;
  } while (to < end);
}

/** Narrow peaks underflow over most of a fit, and would all take the slow path of exp2x. */
/* @inline */ function exp(a: v128): v128 {
  return i64x2.bitmask(f64x2.lt(a, f64x2.splat(-746))) === 3 ? f64x2.splat(0) : exp2x(a);
}

/* @inline */ function sweepElementary(op: i32, to: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(from + at);
    v128.store(to + at, op === Op.exp ? exp(a) : op === Op.log ? log2x(a) : op === Op.sin ? sin2x(a) : cos2x(a));
  }
}

export function sweepFunction(instruction: usize, bytes: usize, row: usize): void {
  const op = load<i32>(instruction);
  const to = word(instruction, 1);
  const a = addressOf(word(instruction, 2), row);
  if (op === Op.exp) sweepElementary(Op.exp, to, a, bytes);
  else if (op === Op.log) sweepElementary(Op.log, to, a, bytes);
  else if (op === Op.sin) sweepElementary(Op.sin, to, a, bytes);
  else if (op === Op.cos) sweepElementary(Op.cos, to, a, bytes);
  else {
    const b = addressOf(word(instruction, 3), row);
    const moveA = strideOf(word(instruction, 2)) >> 4;
    const moveB = strideOf(word(instruction, 3)) >> 4;
    for (let at: usize = 0; at < bytes; at += 16) {
      const next = at + 8;
      const first = scalarFunction(op, load<f64>(a + at * moveA), load<f64>(b + at * moveB));
      const second =
        next < bytes ? scalarFunction(op, load<f64>(a + next * moveA), load<f64>(b + next * moveB)) : first;
      v128.store(to + at, f64x2(first, second));
    }
  }
}
