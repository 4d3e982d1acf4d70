// Reads the names that a problem declares: variables, data and definitions.
import type { Constant } from "../../math/interpreter.ts";
import type { Declaration } from "../declarations.ts";
import { TextFault } from "../faults.ts";
import type { Graph } from "../graph/graph.ts";
import { entry, every, type Value } from "../graph/node.ts";
import { Polyline } from "../operators/polyline.ts";
import type { DataUse } from "./data-use.ts";
import type { Definitions } from "./definitions.ts";
import { Indexed } from "./indexing.ts";
import { CANNOT_SWEEP, LEAST_CHARGE, OUTSIDE_LOOPS, type WorkBudget } from "./scope.ts";

export interface Sources {
  readonly names: ReadonlyMap<string, Declaration>;
  readonly graph: Graph;
  readonly budget: WorkBudget;
  readonly dataUse: DataUse;
  readonly definitions: Definitions;
  /** By the spelling of their two lists. */
  readonly polylines: Map<string, Polyline>;
}

export function readEntry({ names, graph, dataUse, definitions }: Sources, indexed: Indexed): Value {
  const { name, reading } = indexed.reference;
  const declared = names.get(name) as Declaration;
  if (declared.kind === "definition") return definitions.read(declared, indexed);
  if (declared.kind === "variable") {
    const variable = graph.variable(
      indexed.forActiveTurns((turn) => declared.offset + indexed.offset(declared.shape, turn)),
    );
    return declared.listed ? graph.lookup("interp", declared.listed, variable) : variable;
  }
  const { value } = declared;
  if (typeof value === "number") return value;
  dataUse.record(name, value.length, reading, indexed.indices[0]);
  return indexed.forActiveTurns((turn) => indexed.pick(value, turn) as number);
}

export function readLength({ names, definitions }: Sources, indexed: Indexed): Constant {
  const declared = names.get(indexed.reference.name) as Declaration;
  if (declared.kind === "data")
    return indexed.forActiveTurns((turn) => (indexed.pick(declared.value, turn) as number[]).length);
  const shape = declared.kind === "variable" ? declared.shape : definitions.shapeOf(declared, indexed.reference.at);
  indexed.forActiveTurns((turn) => indexed.offset(shape, turn));
  return shape[indexed.indices.length];
}

/** The same list with single numbers for its indices. Each turn of a sweep must mean the same one. */
function oneList({ reference, indices, scope }: Indexed): Indexed {
  const isShared = (index: Constant): boolean => every(index, (item) => item === entry(index, 0));
  if (!indices.every(isShared)) throw CANNOT_SWEEP;
  return new Indexed(
    reference,
    indices.map((index) => entry(index, 0)),
    scope,
  );
}

function readList(sources: Sources, list: Indexed): number[] {
  const { reference, indices } = list;
  const length = readLength(sources, list) as number;
  sources.budget.spend(LEAST_CHARGE * length, reference.at);
  const chosen = { ...reference, indices: [...reference.indices, reference], reading: "chosen" } as const;
  return Array.from(
    { length },
    (_, k) => readEntry(sources, new Indexed(chosen, [...indices, k], OUTSIDE_LOOPS)) as number,
  );
}

/** The table of an `interp`. */
export function readPolyline(sources: Sources, xsList: Indexed, ysList: Indexed): Polyline {
  const lists = [xsList, ysList].map(oneList);
  const [xsName, ysName] = lists.map((list) => list.spell(0));
  const key = `${xsName},${ysName}`;
  const known = sources.polylines.get(key);
  if (known) return known;
  const [xs, ys] = lists.map((list) => readList(sources, list));
  const refuse = ({ reference }: Indexed, message: string): never => {
    throw new TextFault(message, reference.at);
  };
  if (xs.length === 0) refuse(xsList, `interp needs at least one point, but ${xsName} is empty.`);
  if (xs.length !== ys.length) {
    refuse(
      ysList,
      `interp needs lists of one length, but ${xsName} has ${xs.length} numbers and ${ysName} has ${ys.length}.`,
    );
  }
  if (!xs.every(Number.isFinite)) refuse(xsList, `interp needs finite numbers, but ${xsName} holds another.`);
  if (!ys.every(Number.isFinite)) refuse(ysList, `interp needs finite numbers, but ${ysName} holds another.`);
  const fall = xs.findIndex((x, k) => x <= xs[k - 1]);
  if (fall > 0) {
    refuse(
      xsList,
      `interp needs rising numbers, but ${xsName}[${fall}] is ${xs[fall]}, after ${xs[fall - 1]}. Sort the points.`,
    );
  }
  const polyline = new Polyline(xs, ys);
  sources.polylines.set(key, polyline);
  return polyline;
}
