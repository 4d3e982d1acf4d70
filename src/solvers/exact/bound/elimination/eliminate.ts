// Dynamic programming (Bertelè and Brioschi, 1972; Dechter, 1999) for integers that are tied only to a few neighbours,
// as along a chain or across a narrow grid. The terms that read one variable are added up, and replaced by their least
// value over it. The cost grows with the number of neighbours, however curved the terms and weak their relaxations.
import { Kind } from "../../../../model/scalar/view.ts";
import type { Box } from "../box.ts";
import { type Bucket, orderBuckets } from "./order.ts";
import { countEntries, countValues, findTerms, Tabulator, type Term } from "./terms.ts";

/** It is all one step of the run, which must stay short and small. */
const MOST_WORK = 3e8;
const MOST_ENTRIES = { term: 0x10000, bucket: 0x100000, all: 8e6 };
const MOST_READING_WORK = 5e7;
/** The work of adding to one entry of a bucket's table, and of making and minimising it. */
const WORK = { addition: 3, entry: 12 };

export interface Elimination {
  readonly terms: readonly Term[];
  readonly buckets: readonly Bucket[];
  readonly work: number;
}

interface Table {
  readonly scope: readonly number[];
  readonly entries: Float64Array;
}

/** Takes out of the list, and returns, whatever reads the variable. */
function takeReaders<T extends Pick<Table, "scope">>(list: T[], variable: number): T[] {
  const readers = list.filter(({ scope }) => scope.includes(variable));
  list.splice(0, list.length, ...list.filter(({ scope }) => !scope.includes(variable)));
  return readers;
}

/** How many of a bucket's first variables it takes to cover a scope. */
function depthOf(bucket: Bucket, scope: readonly number[]): number {
  return 1 + bucket.findLastIndex((variable) => scope.includes(variable));
}

/** Null unless every variable in the box is an integer, and few enough are tied together. */
export function planElimination(box: Box): Elimination | null {
  const terms = findTerms(box, MOST_ENTRIES.term, MOST_READING_WORK);
  const scopes = terms?.map(({ scope }) => scope);
  const buckets = scopes && orderBuckets(box, scopes, MOST_ENTRIES.bucket);
  if (!terms || !buckets) return null;
  let work = terms.reduce((total, term) => total + term.work * countEntries(box, term.scope), 0);
  let entries = 0;
  const waiting: Pick<Table, "scope">[] = [...terms];
  for (const bucket of buckets) {
    for (const { scope } of takeReaders(waiting, bucket[0])) {
      work += WORK.addition * countEntries(box, bucket.slice(0, depthOf(bucket, scope)));
    }
    box.work += 30 * waiting.push({ scope: bucket.slice(1) });
    entries += countEntries(box, bucket);
  }
  work += WORK.entry * entries;
  return work <= MOST_WORK && entries <= MOST_ENTRIES.all ? { terms, buckets, work } : null;
}

/** Adds a table to the entries of `sum` for these variables, which include its scope. */
function addTable(box: Box, sum: Float64Array, variables: readonly number[], { scope, entries }: Table): void {
  const counts = Int32Array.from(variables, (variable) => countValues(box, variable));
  const strides = Int32Array.from(variables, (variable) =>
    scope.includes(variable) ? countEntries(box, scope.slice(0, scope.indexOf(variable))) : 0,
  );
  const digits = new Int32Array(variables.length);
  for (let at = 0, from = 0, end = countEntries(box, variables); at < end; at++) {
    sum[at] += entries[from];
    for (let k = 0; k < digits.length; k++) {
      from += strides[k];
      if (++digits[k] < counts[k]) break;
      from -= strides[k] * counts[k];
      digits[k] = 0;
    }
  }
}

/** The sum grows by one variable at a time, so that a table of the first few is added while it is still small. */
function addUp(box: Box, bucket: Bucket, tables: readonly Table[]): Float64Array {
  const sum = new Float64Array(countEntries(box, bucket));
  const depths = tables.map(({ scope }) => depthOf(bucket, scope));
  for (let depth = 1, size = 1; depth <= bucket.length; depth++) {
    const count = countValues(box, bucket[depth - 1]);
    for (let copy = 1; copy < count; copy++) sum.copyWithin(copy * size, 0, size);
    size *= count;
    for (const [k, table] of tables.entries())
      if (depths[k] === depth) addTable(box, sum, bucket.slice(0, depth), table);
  }
  return sum;
}

/** The least of each run of `count` entries, and its place in the run. */
function minimise(sum: Float64Array, count: number): { entries: Float64Array; choices: Uint16Array } {
  const entries = new Float64Array(sum.length / count);
  const choices = new Uint16Array(entries.length);
  for (let at = 0, first = 0; at < entries.length; at++, first += count) {
    let best = 0;
    for (let value = 1; value < count; value++) if (sum[first + value] < sum[first + best]) best = value;
    entries[at] = sum[first + best];
    choices[at] = best;
  }
  return { entries, choices };
}

/** The largest size of a feasible entry; NaN if a term has no bound at one. */
function sizeOf({ entries }: Table): number {
  return entries.reduce((most, entry) => (entry === Infinity ? most : Math.max(most, Math.abs(entry))), 0);
}

/** A bound on the objective, which is Infinity if nothing is feasible, and a point that meets it. Null if it overflows. */
export function eliminate(box: Box, { terms, buckets, work }: Elimination): { bound: number; x: Float64Array } | null {
  const { dimension, objective, values, valueErrors, ops } = box.network.view;
  const tabulator = new Tabulator(box);
  const tables: Table[] = terms.map((term) => ({ scope: term.scope, entries: tabulator.tabulate(term) }));
  const offset = ops[objective] === Kind.sum ? values[objective] - 2 * valueErrors[objective] : 0;
  const size = tables.reduce((total, table) => total + sizeOf(table), Math.abs(offset));
  box.work += work;
  if (!(2 * size < Infinity)) return null;
  const choices = buckets.map((bucket) => {
    const least = minimise(addUp(box, bucket, takeReaders(tables, bucket[0])), countValues(box, bucket[0]));
    tables.push({ scope: bucket.slice(1), entries: least.entries });
    return least.choices;
  });
  const x = box.lower.slice(0, dimension).map((end, i) => (end > -Infinity ? end : Math.min(0, box.upper[i])));
  for (let k = buckets.length - 1; k >= 0; k--) {
    const [variable, ...neighbours] = buckets[k];
    x[variable] += choices[k][neighbours.reduceRight((at, i) => at * countValues(box, i) + x[i] - box.lower[i], 0)];
  }
  const rounding = (terms.length + 8) * Number.EPSILON * size;
  return { bound: tables.reduce((total, { entries }) => total + entries[0], offset) - rounding, x };
}
