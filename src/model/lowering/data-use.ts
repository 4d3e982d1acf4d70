// Finds lists that a loop reads only in part, which most often means that two lists differ in length.
import type { Constant } from "../../math/interpreter.ts";
import type { Reading } from "../syntax/tree.ts";

/** For a list of lists, `read` and `length` count its rows. */
export interface UnusedData {
  readonly name: string;
  readonly read: number;
  readonly length: number;
}

export class DataUse {
  readonly #lists = new Map<string, { isRead: Uint8Array; readings: Set<Reading> }>();

  record(name: string, length: number, reading: Reading, indices: Constant): void {
    const list = this.#lists.get(name) ?? { isRead: new Uint8Array(length), readings: new Set() };
    this.#lists.set(name, list);
    list.readings.add(reading);
    // The index of a turn that a condition rules out may be out of range, and a typed array ignores it.
    if (typeof indices === "number") list.isRead[indices] = 1;
    else for (let turn = 0; turn < indices.length; turn++) list.isRead[indices[turn]] = 1;
  }

  partlyRead(): UnusedData[] {
    const lists = [...this.#lists].map(([name, { isRead, readings }]) => ({
      name,
      read: isRead.reduce((count, flag) => count + flag, 0),
      length: isRead.length,
      meantWhole: readings.has("every") && !readings.has("chosen"),
    }));
    // Beside a list of its own length that is read whole, a list is cut short on purpose, as by a lag u[i-1].
    const wholeLengths = new Set(lists.filter(({ read, length }) => read === length).map(({ length }) => length));
    return lists
      .filter(({ meantWhole, length }) => meantWhole && !wholeLengths.has(length))
      .map(({ name, read, length }) => ({ name, read, length }));
  }
}
