// From the indices of a reference, which are known when compiling, to an entry of a list.
import type { Constant } from "../../math/interpreter.ts";
import { TextFault } from "../faults.ts";
import { entry } from "../graph/node.ts";
import type { DataValue } from "../spec.ts";
import type { Reference } from "../syntax/tree.ts";
import { describeTurn, type Scope } from "./scope.ts";

/** A reference with its indices worked out. */
export class Indexed {
  readonly reference: Reference;
  readonly indices: readonly Constant[];
  readonly scope: Scope;

  constructor(reference: Reference, indices: readonly Constant[], scope: Scope) {
    this.reference = reference;
    this.indices = indices;
    this.scope = scope;
  }

  /** Computes a number for each active turn. The others repeat a neighbour's, which keeps them harmless. */
  forActiveTurns(compute: (turn: number) => number): Constant {
    const { active, turns } = this.scope;
    let latest = compute(typeof active === "number" ? 0 : active.indexOf(1));
    if (this.indices.every((index) => typeof index === "number")) return latest;
    const result = new Float64Array(turns);
    for (let turn = 0; turn < turns; turn++) {
      if (entry(active, turn) !== 0) latest = compute(turn);
      result[turn] = latest;
    }
    return result;
  }

  /** What the indices pick from data: a number, or a list if they are too few for that. */
  pick(data: DataValue, turn: number): DataValue {
    let item = data;
    for (let axis = 0; axis < this.indices.length; axis++) {
      const list = item as number[];
      item = list[this.#checked(axis, turn, list.length)];
    }
    return item;
  }

  /** The place of an entry, or of a row among the rows, in a list of this shape that is laid out row by row. */
  offset(shape: readonly number[], turn: number): number {
    let offset = 0;
    for (let axis = 0; axis < this.indices.length; axis++)
      offset = offset * shape[axis] + this.#checked(axis, turn, shape[axis]);
    return offset;
  }

  /** Such as "A[2]", with the first `count` indices at one turn. */
  spell(turn: number, count = this.indices.length): string {
    const indices = this.indices.slice(0, count).map((index) => `[${entry(index, turn)}]`);
    return this.reference.name + indices.join("");
  }

  #checked(axis: number, turn: number, size: number): number {
    const index = entry(this.indices[axis], turn);
    if (index >= 0 && index < size && Number.isInteger(index)) return index;
    const list = this.spell(turn, axis);
    const found = `The index of ${list} is ${index}${describeTurn(this.scope, turn)}`;
    let reason = size === 0 ? `${list} is empty.` : `its indices run from 0 to ${size - 1}.`;
    if (index === size && this.scope.indices.size > 0)
      reason += ` A range includes both ends: write 0..len(${list})-1.`;
    if (!Number.isInteger(index)) reason = "it must be a whole number. Use floor(...).";
    throw new TextFault(`${found}, but ${reason}`, this.reference.indices[axis].at);
  }
}
