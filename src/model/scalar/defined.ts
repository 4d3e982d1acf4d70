// Finds variables whose value follows from the others, such as `cost` in `cost == ...`, so that nothing need search
// for them. One that only its own rows read can be set last; with those rows put aside, more such variables may appear.
import type { Model } from "../model.ts";
import { Kind, type ScalarView } from "./view.ts";

/** Each round costs one more evaluation of every point. */
const MOST_ROUNDS = 3;

/** The variable appears in this row as factor·x, and in no other way. */
export interface Appearance {
  readonly row: number;
  readonly factor: number;
}

export interface DefinedVariable {
  readonly variable: number;
  /** One equality; or inequalities that all hold the variable back from where the objective would take it. */
  readonly rows: readonly Appearance[];
  /**
   * Where it is only a name for part of the objective, with no bounds and a single row that is its only reader: that
   * row's multiplier, which is the same everywhere. Otherwise null.
   */
  readonly multiplier: number | null;
}

/** A node's terms that are a multiple of a variable, and its other terms. */
function termsOf(view: ScalarView, node: number): { linear: [variable: number, factor: number][]; curved: number[] } {
  const terms: [number, number][] = view.ops[node] === Kind.sum ? [] : [[node, 1]];
  for (let k = view.starts[node]; view.ops[node] === Kind.sum && k < view.starts[node + 1]; k++) {
    terms.push([view.args[k], view.weights[k]]);
  }
  return {
    linear: terms.filter(([arg]) => arg < view.dimension),
    curved: terms.map(([arg]) => arg).filter((arg) => arg >= view.dimension),
  };
}

/** 1 for each variable that the nodes read. */
function variablesUnder(view: ScalarView, nodes: readonly number[]): Uint8Array {
  const isRead = new Uint8Array(view.size);
  for (const node of nodes) isRead[node] = 1;
  for (let node = view.size - 1; node >= view.dimension; node--) {
    for (let k = view.starts[node]; isRead[node] && k < view.starts[node + 1]; k++) isRead[view.args[k]] = 1;
  }
  return isRead.subarray(0, view.dimension);
}

/** The defined variables in groups. Those of a group depend only on undefined ones and on earlier groups. */
export function findDefinedVariables(model: Model, isEquality: readonly boolean[]): DefinedVariable[][] {
  const view = isEquality.length > 0 ? model.scalar() : null;
  if (!view) return [];
  const { lower, upper, integer, logScale } = model.box;
  const isFree = (i: number): boolean => lower[i] === -Infinity && upper[i] === Infinity;
  const candidates = [...lower.keys()]
    .filter((i) => lower[i] < upper[i] && !integer[i] && !logScale[i])
    .sort((a, b) => Number(isFree(b)) - Number(isFree(a)));
  const openRows = new Map(Array.from(view.rows, (node, row) => [row, termsOf(view, node)]));
  /** What a unit of each variable adds to the minimised objective, or NaN where that varies. */
  const prices = new Float64Array(view.dimension);
  const addToPrices = ({ linear, curved }: ReturnType<typeof termsOf>, weight: number): void => {
    for (const [i, factor] of linear) prices[i] += weight * factor;
    if (weight === 0 || curved.length === 0) return;
    for (const [i, isRead] of variablesUnder(view, curved).entries()) if (isRead) prices[i] = Number.NaN;
  };
  addToPrices(termsOf(view, view.objective), model.sign);

  const groups: DefinedVariable[][] = [];
  while (groups.length < MOST_ROUNDS) {
    const appearances = Array.from(lower, (): Appearance[] => []);
    for (const [row, { linear }] of openRows) for (const [i, factor] of linear) appearances[i].push({ row, factor });
    const curvedTerms = [...openRows.values()].flatMap(({ curved }) => curved);
    const isCurved = variablesUnder(view, curvedTerms);
    const group: DefinedVariable[] = [];
    for (const variable of candidates) {
      const rows = appearances[variable];
      if (isCurved[variable] || rows.length === 0 || !rows.every(({ row }) => openRows.has(row))) continue;
      const price = prices[variable];
      const isSingle = rows.length === 1;
      const defines = ({ row, factor }: Appearance): boolean => (isEquality[row] ? isSingle : price * factor < 0);
      if (!rows.every(defines)) continue;
      const multiplier = isSingle && isFree(variable) ? -price / rows[0].factor : Number.NaN;
      group.push({ variable, rows, multiplier: groups.length === 0 && !Number.isNaN(multiplier) ? multiplier : null });
      const terms = rows.flatMap(({ row }) => openRows.get(row) ?? []);
      addToPrices({ linear: terms.flatMap((t) => t.linear), curved: terms.flatMap((t) => t.curved) }, multiplier);
      for (const { row } of rows) openRows.delete(row);
    }
    if (group.length === 0) break;
    groups.unshift(group);
  }
  return groups;
}
