import { Op } from "./opcodes";
import { addressOf, INSTRUCTION_BYTES, word } from "./operands";
import { sweepPolyline } from "./polyline";
import { accumulate, extreme, gram, logsumexpOver, product, scatter, spread, total } from "./reductions";
import { sweep, sweepFunction } from "./sweeps";

/** Fills the spare lane too, so that the next sweep reads a whole pair just as it was stored. */
/* @inline */ function setLane(slot: usize, lane: usize, value: f64): void {
  if (lane & 8) store<f64>(slot + lane, value);
  else v128.store(slot + lane, f64x2.splat(value));
}

/* @inline */ function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** A variable of each point in the batch; the operands are its address in the first, and the size of a point. */
/* @inline */ function loadVariable(instruction: usize, bytes: usize): void {
  const to = word(instruction, 1);
  const rowBytes = word(instruction, 3);
  for (let at: usize = 0, from = word(instruction, 2); at < bytes; at += 16, from += 2 * rowBytes) {
    v128.store(to + at, pair(from, at + 8 < bytes ? from + rowBytes : from));
  }
}

/** Writes numbers out, `shift` bytes past the destination. The second operand is the distance between them. */
/* @inline */ function storeResult(instruction: usize, bytes: usize, row: usize, shift: usize): void {
  const from = addressOf(word(instruction, 2), row);
  const moves = ~word(instruction, 2) & 1;
  for (let at: usize = 0, to = word(instruction, 1) + shift; at < bytes; at += 8, to += word(instruction, 3)) {
    store<f64>(to, load<f64>(from + at * moves));
  }
}

/* @inline */ function gather(instruction: usize, bytes: usize, row: usize): void {
  const to = word(instruction, 1);
  const point = word(instruction, 2) + row;
  for (let at: usize = 0, offsets = word(instruction, 3); at < bytes; at += 16, offsets += 8) {
    v128.store(to + at, pair(point + word(offsets, 0), point + word(offsets, 1)));
  }
}

/**
 * Runs instructions that each sweep `bytes` of numbers. In a loop, `row` is the offset of the point in hand among
 * the points, and `lane` its offset in a scalar's slot.
 */
export function execute(start: usize, end: usize, bytes: usize, row: usize, lane: usize): void {
  for (let at = start; at < end; at += INSTRUCTION_BYTES) {
    switch (load<i32>(at)) {
      case Op.add:
        sweep(Op.add, at, bytes, row);
        break;
      case Op.sub:
        sweep(Op.sub, at, bytes, row);
        break;
      case Op.mul:
        sweep(Op.mul, at, bytes, row);
        break;
      case Op.div:
        sweep(Op.div, at, bytes, row);
        break;
      case Op.chain:
        sweep(Op.chain, at, bytes, row);
        break;
      case Op.neg:
        sweep(Op.neg, at, bytes, row);
        break;
      case Op.square:
        sweep(Op.square, at, bytes, row);
        break;
      case Op.sqrt:
        sweep(Op.sqrt, at, bytes, row);
        break;
      case Op.abs:
        sweep(Op.abs, at, bytes, row);
        break;
      case Op.floor:
        sweep(Op.floor, at, bytes, row);
        break;
      case Op.ceil:
        sweep(Op.ceil, at, bytes, row);
        break;
      case Op.min:
        sweep(Op.min, at, bytes, row);
        break;
      case Op.max:
        sweep(Op.max, at, bytes, row);
        break;
      case Op.less:
        sweep(Op.less, at, bytes, row);
        break;
      case Op.lessOrEqual:
        sweep(Op.lessOrEqual, at, bytes, row);
        break;
      case Op.equal:
        sweep(Op.equal, at, bytes, row);
        break;
      case Op.unequal:
        sweep(Op.unequal, at, bytes, row);
        break;
      case Op.select:
        sweep(Op.select, at, bytes, row);
        break;
      case Op.sign:
        sweep(Op.sign, at, bytes, row);
        break;
      case Op.round:
        sweep(Op.round, at, bytes, row);
        break;
      case Op.mulAdd:
        sweep(Op.mulAdd, at, bytes, row);
        break;
      case Op.mulSub:
        sweep(Op.mulSub, at, bytes, row);
        break;
      case Op.mulSubFrom:
        sweep(Op.mulSubFrom, at, bytes, row);
        break;
      case Op.mulMul:
        sweep(Op.mulMul, at, bytes, row);
        break;
      case Op.addAdd:
        sweep(Op.addAdd, at, bytes, row);
        break;
      case Op.addMul:
        sweep(Op.addMul, at, bytes, row);
        break;
      case Op.subMul:
        sweep(Op.subMul, at, bytes, row);
        break;
      case Op.mulSquare:
        sweep(Op.mulSquare, at, bytes, row);
        break;
      case Op.subSquare:
        sweep(Op.subSquare, at, bytes, row);
        break;
      case Op.subSquareAdd:
        sweep(Op.subSquareAdd, at, bytes, row);
        break;
      case Op.load:
        loadVariable(at, bytes);
        break;
      case Op.store:
        storeResult(at, bytes, 0, 0);
        break;
      case Op.splat:
        v128.store(word(at, 1), v128.load64_splat(word(at, 2) + lane));
        break;
      case Op.gather:
        gather(at, bytes, row);
        break;
      case Op.sum:
        setLane(word(at, 1), lane, total(Op.sum, word(at, 2), 0, bytes, row));
        break;
      case Op.dot:
        setLane(word(at, 1), lane, total(Op.dot, word(at, 2), word(at, 3), bytes, row));
        break;
      case Op.prod:
        setLane(word(at, 1), lane, product(addressOf(word(at, 2), row), bytes));
        break;
      case Op.minOver:
      case Op.maxOver:
        setLane(word(at, 1), lane, extreme(load<i32>(at), addressOf(word(at, 2), row), bytes));
        break;
      case Op.logsumexpOver:
        setLane(word(at, 1), lane, logsumexpOver(addressOf(word(at, 2), row), bytes));
        break;
      case Op.storeRows:
        storeResult(at, bytes, row, (lane >> 3) * word(at, 4));
        break;
      case Op.interp:
      case Op.slope:
        sweepPolyline(at, bytes, row);
        break;
      case Op.clear:
        for (let offset: usize = 0; offset < word(at, 2); offset += 16)
          v128.store(word(at, 1) + offset, f64x2.splat(0));
        break;
      case Op.accumulate:
        accumulate(at, bytes);
        break;
      case Op.spread:
        spread(at, bytes);
        break;
      case Op.scatter:
        scatter(at, bytes);
        break;
      case Op.gram:
        gram(at, bytes);
        break;
      default:
        sweepFunction(at, bytes, row);
    }
  }
}
