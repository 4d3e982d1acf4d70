// Which text defines each entry of a defined list, and at which turn of its clauses.
import { MAX_SWEEP } from "../../math/interpreter.ts";
import type { DefinedName, Part } from "../declarations.ts";
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { blaming, grouped, TextFault } from "../faults.ts";
import { entry } from "../graph/node.ts";
import { indicesAt, sizeOf } from "../shapes.ts";
import { describeTurn, sliceOf } from "./scope.ts";
import type { Turns } from "./turns.ts";

/** The members of one part: the values of its loop indices, and the offset of the entry that each defines. */
export interface PartEntries {
  readonly part: Part;
  readonly columns: ReadonlyMap<string, Float64Array>;
  readonly offsets: Float64Array;
}

/** Entries are laid out row by row, up to the largest index on each axis. */
export interface EntryTable {
  readonly shape: readonly number[];
  readonly parts: readonly PartEntries[];
  /** By offset: the place of its part in `parts`, or -1 where it is not defined. */
  readonly partOf: Int32Array;
  readonly memberOf: Int32Array;
}

function tooMany({ target }: Part): never {
  const limit = grouped(EXPRESSION_LIMITS.dataValues);
  throw new TextFault(`The definitions hold more than the limit of ${limit} numbers. Shorten a range.`, target.at);
}

/** For each axis of a part's target, the index at each member. */
function targetsOf(part: Part, turns: Turns, room: number): PartEntries & { targets: Float64Array[] } {
  const { count, columns } = turns.members(part.clauses, room) ?? tooMany(part);
  const targets = part.target.indices.map((term) => {
    const column = new Float64Array(count);
    for (let from = 0; from < count; from += MAX_SWEEP) {
      const length = Math.min(MAX_SWEEP, count - from);
      const scope = sliceOf(columns, from, length);
      const indices = turns.fixed(term, scope);
      for (let turn = 0; turn < length; turn++) {
        const index = entry(indices, turn);
        column[from + turn] = index;
        if (Number.isInteger(index) && index >= 0) continue;
        throw new TextFault(
          `This index is ${index}${describeTurn(scope, turn)}, but must be a whole number from 0.`,
          term.at,
        );
      }
    }
    return column;
  });
  return { part, columns, targets, offsets: new Float64Array(count) };
}

/** `room` is how many more numbers the definitions may hold. */
export function tabulate({ parts, rank }: DefinedName, turns: Turns, room: number): EntryTable {
  const shape = new Array<number>(rank).fill(0);
  let members = 0;
  const entries = parts.map((part) =>
    blaming(part.pointer, () => {
      const found = targetsOf(part, turns, room - members);
      members += found.offsets.length;
      for (const [axis, column] of found.targets.entries()) {
        for (const index of column) shape[axis] = Math.max(shape[axis], index + 1);
      }
      return sizeOf(shape) <= room ? found : tooMany(part);
    }),
  );
  const partOf = new Int32Array(sizeOf(shape)).fill(-1);
  const memberOf = new Int32Array(sizeOf(shape));
  for (const [place, { part, targets, offsets }] of entries.entries()) {
    blaming(part.pointer, () => {
      for (let member = 0; member < offsets.length; member++) {
        const offset = targets.reduce((outer, column, axis) => outer * shape[axis] + column[member], 0);
        if (partOf[offset] >= 0) {
          const name = part.target.name + indicesAt(shape, offset);
          const mend = rank > 0 ? 'Keep the ranges apart, and give every "for" its index on the left.' : "Remove one.";
          throw new TextFault(`${name} is defined twice. ${mend}`, part.target.at);
        }
        offsets[member] = offset;
        partOf[offset] = place;
        memberOf[offset] = member;
      }
    });
  }
  return { shape, parts: entries.map(({ part, columns, offsets }) => ({ part, columns, offsets })), partOf, memberOf };
}
