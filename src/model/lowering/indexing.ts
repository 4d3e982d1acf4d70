import type { Constant } from "../../math/interpreter.ts";
import type { Declaration } from "../declarations.ts";
import { TextFault } from "../faults.ts";
import { entry } from "../graph/node.ts";
import type { Reference } from "../syntax/tree.ts";
import { describeTurn, type Scope } from "./scope.ts";

type CheckedIndex = (axis: number, turn: number, size: number) => number;

/** Computes a number for each active turn. The others repeat a neighbour's, which keeps them harmless. */
function forActiveTurns(scope: Scope, indices: readonly Constant[], compute: (turn: number) => number): Constant {
  const { active, turns } = scope;
  const first = typeof active === "number" ? 0 : active.indexOf(1);
  let latest = compute(first);
  if (indices.every((index) => typeof index === "number")) return latest;
  const result = new Float64Array(turns);
  for (let turn = 0; turn < turns; turn++) {
    if (entry(active, turn) !== 0) latest = compute(turn);
    result[turn] = latest;
  }
  return result;
}

function indexer(reference: Reference, indices: readonly Constant[], scope: Scope): CheckedIndex {
  return (axis, turn, size) => {
    const index = entry(indices[axis], turn);
    if (index >= 0 && index < size && Number.isInteger(index)) return index;
    const list = axis === 0 ? reference.name : `${reference.name}[${entry(indices[0], turn)}]`;
    const found = `The index of ${list} is ${index}${describeTurn(scope, turn)}`;
    let reason = size === 0 ? `${list} is empty.` : `its indices run from 0 to ${size - 1}.`;
    if (index === size && scope.indices.size > 0) reason += ` A range includes both ends: write 0..len(${list})-1.`;
    if (!Number.isInteger(index)) reason = "it must be a whole number. Use floor(...).";
    throw new TextFault(`${found}, but ${reason}`, reference.indices[axis].at);
  };
}

/** The value of data, or the place of a variable in the point. */
export function lookUp(reference: Reference, declared: Declaration, indices: Constant[], scope: Scope): Constant {
  if (declared.rank === 0) return declared.kind === "variable" ? declared.offset : (declared.value as number);
  const checked = indexer(reference, indices, scope);
  if (declared.kind === "variable") {
    return forActiveTurns(scope, indices, (turn) => declared.offset + checked(0, turn, declared.size));
  }
  const list = declared.value as number[] | number[][];
  return forActiveTurns(scope, indices, (turn) => {
    const item = list[checked(0, turn, list.length)];
    return typeof item === "number" ? item : item[checked(1, turn, item.length)];
  });
}

export function lengthOfList(reference: Reference, declared: Declaration, indices: Constant[], scope: Scope): Constant {
  if (declared.kind === "variable") return declared.size;
  const rows = declared.value as number[][];
  if (indices.length === 0) return rows.length;
  const checked = indexer(reference, indices, scope);
  return forActiveTurns(scope, indices, (turn) => rows[checked(0, turn, rows.length)].length);
}
