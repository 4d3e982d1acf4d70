// The values of a problem's `definitions`. A list of constants is worked out once, and then read as data is. A list
// that depends on variables is read in a sweep by lowering its formula there, so that naming a residual costs nothing.
// A recurrence has one scalar for each entry, and a loop that reads it is written out.
import type { Constant } from "../../math/interpreter.ts";
import type { DefinedName } from "../declarations.ts";
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { blaming, TextFault } from "../faults.ts";
import type { Graph } from "../graph/graph.ts";
import { entry, isNode, type Node, type Value } from "../graph/node.ts";
import { indicesAt } from "../shapes.ts";
import type { Term } from "../syntax/tree.ts";
import { Agenda } from "./agenda.ts";
import { type EntryTable, tabulate } from "./entry-table.ts";
import type { Indexed } from "./indexing.ts";
import { CANNOT_SWEEP, describeTurn, inPieces, type Scope, sliceOf } from "./scope.ts";
import type { Turns } from "./turns.ts";

/** A sweep lowers every part that it touches for all its turns, so past this many it is better written out. */
const MOST_SWEPT_PARTS = 4;

/** A definition's entries, laid out row by row. */
export interface Definition {
  readonly name: string;
  /** Empty for a single number. */
  readonly shape: readonly number[];
  /** NaN where an entry is not defined, or depends on a variable. */
  readonly constants: Float64Array;
  readonly varying: readonly { readonly offsets: Constant; readonly node: Node }[];
}

interface List extends EntryTable {
  readonly defined: DefinedName;
  readonly constants: Float64Array;
  readonly isConstant: Uint8Array;
  /** Varying entries by offset, and sweeps over entries by the node of their offsets. */
  readonly known: Map<number | Node, Value>;
  isFilled: boolean;
}

const nestingOf = ({ parts }: DefinedName): number => parts.reduce((most, { nesting }) => Math.max(most, nesting), 0);

export class Definitions {
  readonly #graph: Graph;
  readonly #turns: Turns;
  readonly #term: (term: Term, scope: Scope) => Value;
  readonly #agenda = new Agenda();
  readonly #lists = new Map<DefinedName, List>();
  #room: number = EXPRESSION_LIMITS.dataValues;

  constructor(graph: Graph, turns: Turns, lowerTerm: (term: Term, scope: Scope) => Value) {
    this.#graph = graph;
    this.#turns = turns;
    this.#term = lowerTerm;
  }

  /** `at` is where the text in hand asks for it. */
  shapeOf(defined: DefinedName, at: number): readonly number[] {
    return this.#listOf(defined, at).shape;
  }

  read(defined: DefinedName, indexed: Indexed): Value {
    const { reference, scope } = indexed;
    const list = this.#listOf(defined, reference.at);
    const offsets = indexed.forActiveTurns((turn) => {
      const offset = indexed.offset(list.shape, turn);
      if (list.partOf[offset] >= 0) return offset;
      const mend = `Add a definition for it, such as "${indexed.spell(turn)} = 0".`;
      throw new TextFault(
        `${indexed.spell(turn)} is read${describeTurn(scope, turn)}, but is not defined. ${mend}`,
        reference.at,
      );
    });
    return this.#valuesAt(list, offsets, scope.wholeTurns, reference.at);
  }

  /** Works out every entry, whether or not anything reads it. */
  whole(name: string, defined: DefinedName): Definition {
    const [{ pointer, target }] = defined.parts;
    const list = blaming(pointer, () => this.#listOf(defined, target.at));
    const varying: { offsets: Constant; node: Node }[] = [];
    for (const { part, offsets: all } of list.parts) {
      inPieces(all.length, !defined.isRecursive, (from, count) => {
        const offsets = count === 1 ? all[from] : all.slice(from, from + count);
        const value = blaming(part.pointer, () => this.#valuesAt(list, offsets, count, part.target.at));
        if (isNode(value)) varying.push({ offsets, node: value });
        else for (let turn = 0; turn < count; turn++) list.constants[entry(offsets, turn)] = entry(value, turn);
      });
    }
    return { name, shape: list.shape, constants: list.constants, varying };
  }

  #listOf(defined: DefinedName, at: number): List {
    const known = this.#lists.get(defined);
    if (known) return known;
    const { name } = defined.parts[0].target;
    this.#agenda.complete({
      key: `the entries of ${name}`,
      nesting: nestingOf(defined),
      circular: () =>
        new TextFault(`The ranges that define ${name} depend on ${name} itself. Use a length from the data.`, at),
      work: () => {
        const table = tabulate(defined, this.#turns, this.#room);
        const size = table.partOf.length;
        this.#room -= size;
        const [constants, isConstant] = [new Float64Array(size).fill(Number.NaN), new Uint8Array(size)];
        this.#lists.set(defined, { ...table, defined, constants, isConstant, known: new Map(), isFilled: false });
      },
    });
    return this.#lists.get(defined) as List;
  }

  #valuesAt(list: List, offsets: Constant, wholeTurns: number, at: number): Value {
    const { varies, isRecursive } = list.defined;
    if (!varies && !isRecursive && !list.isFilled) this.#fill(list, at);
    if (typeof offsets === "number") return this.#entry(list, offsets, at);
    if (!varies) return offsets.map((offset) => this.#entry(list, offset, at) as number);
    if (offsets.every((offset) => offset === offsets[0])) return this.#entry(list, offsets[0], at);
    if (isRecursive) throw CANNOT_SWEEP;
    const key = this.#graph.node(offsets);
    const value = list.known.get(key) ?? this.#sweep(list, offsets, wholeTurns);
    list.known.set(key, value);
    return value;
  }

  #entry(list: List, offset: number, at: number): Value {
    const lookUp = (): Value | undefined => (list.isConstant[offset] ? list.constants[offset] : list.known.get(offset));
    const known = lookUp();
    if (known !== undefined) return known;
    const { part, columns } = list.parts[list.partOf[offset]];
    const scope = sliceOf(columns, list.memberOf[offset], 1);
    const { name } = part.target;
    this.#agenda.complete({
      key: `${name} ${offset}`,
      nesting: part.nesting,
      circular: () => {
        const mend =
          list.shape.length > 0 ? `Use earlier entries, as in ${name}[i-1].` : "Make it a variable, with a constraint.";
        return new TextFault(`${name}${indicesAt(list.shape, offset)} depends on itself. ${mend}`, at);
      },
      work: () =>
        this.#store(
          list,
          offset,
          blaming(part.pointer, () => this.#term(part.value, scope)),
        ),
    });
    return lookUp() as Value;
  }

  #store(list: List, offset: number, value: Value): void {
    if (typeof value !== "number") list.known.set(offset, value);
    else [list.constants[offset], list.isConstant[offset]] = [value, 1];
  }

  /** Works out a list of constants by sweeps, which is far quicker than entry by entry. */
  #fill(list: List, at: number): void {
    const { name } = list.parts[0].part.target;
    this.#agenda.complete({
      key: `the values of ${name}`,
      nesting: nestingOf(list.defined),
      circular: () => new TextFault(`${name} depends on itself.`, at),
      work: () => {
        for (const { part, columns, offsets } of list.parts) {
          inPieces(offsets.length, true, (from, count) => {
            const values = blaming(part.pointer, () =>
              this.#term(part.value, sliceOf(columns, from, count)),
            ) as Constant;
            for (let turn = 0; turn < count; turn++) this.#store(list, offsets[from + turn], entry(values, turn));
          });
        }
        list.isFilled = true;
      },
    });
  }

  #sweep(list: List, offsets: Float64Array, wholeTurns: number): Value {
    const { partOf, memberOf } = list;
    const places = new Set(offsets.map((offset) => partOf[offset]));
    if (places.size > MOST_SWEPT_PARTS) throw CANNOT_SWEEP;
    let result: Value | undefined;
    for (const place of places) {
      const { part, columns } = list.parts[place];
      if (!this.#agenda.hasRoomFor(part.nesting)) throw CANNOT_SWEEP;
      const isOwn = offsets.map((offset) => Number(partOf[offset] === place));
      // The turns of other parts borrow one of this part's members, which keeps their indices in range.
      const standIn = offsets[isOwn.indexOf(1)];
      const members = offsets.map((offset, turn) => memberOf[isOwn[turn] ? offset : standIn]);
      const indices = new Map([...columns].map(([name, column]) => [name, members.map((member) => column[member])]));
      const scope = { indices, turns: offsets.length, wholeTurns, active: 1 };
      const value = this.#agenda.within(part.nesting, () => blaming(part.pointer, () => this.#term(part.value, scope)));
      result = result === undefined ? value : this.#graph.apply("select", isOwn, value, result);
    }
    return result as Value;
  }
}
