// A formula of integers as a sum of terms, each of which reads only a few variables and so can be tabulated.
import { Intervals, State } from "../../../../model/operators/intervals.ts";
import { encloseNode, Kind } from "../../../../model/scalar/view.ts";
import type { Box } from "../box.ts";
import { argumentsOf, type Range } from "../network.ts";

/** The work of enclosing one node, and one of its arguments. */
const WORK = { node: 90, argument: 40 };

export interface Term {
  readonly node: number;
  /** The variables that it reads and that can move. */
  readonly scope: readonly number[];
  /** The other nodes that it reads, in rising order, and itself. */
  readonly path: readonly number[];
  /** The work of one entry of its table. */
  readonly work: number;
  /** Its weight in the objective, and how far that may be off. */
  readonly weight: number;
  readonly weightError: number;
  /** For a constraint, what it may be. */
  readonly range?: Range;
}

/** The number of values that each variable can take. */
export function countValues(box: Box, variable: number): number {
  return box.isPoint(variable) ? 1 : box.network.whole[variable] ? box.width(variable) + 1 : Infinity;
}

export function countEntries(box: Box, scope: Iterable<number>): number {
  let count = 1;
  for (const variable of scope) count *= countValues(box, variable);
  return count;
}

function termAt(box: Box, node: number): Pick<Term, "node" | "scope" | "path" | "work"> {
  const { view } = box.network;
  const reached = new Set([node]);
  let work = 0;
  for (const next of reached) {
    const args = argumentsOf(view, next);
    for (const arg of args) reached.add(arg);
    work += WORK.node + WORK.argument * args.length;
  }
  box.work += 4 * work;
  const nodes = [...reached].sort((a, b) => a - b);
  const scope = nodes.filter((i) => i < view.dimension && !box.isPoint(i));
  return { node, scope, path: nodes.filter((i) => i >= view.dimension), work };
}

/** The objective's terms and then the constraints. Null if one's table would pass `mostEntries`, or reading them `mostWork`. */
export function findTerms(box: Box, mostEntries: number, mostWork: number): Term[] | null {
  const { view, ranges } = box.network;
  const { objective, starts, weights, weightErrors } = view;
  const isSum = view.ops[objective] === Kind.sum;
  const roots = [
    ...Array.from(isSum ? argumentsOf(view, objective) : [objective], (node, k) => ({
      node,
      weight: isSum ? weights[starts[objective] + k] : 1,
      weightError: isSum ? weightErrors[starts[objective] + k] : 0,
    })),
    ...ranges.map((range, j) => ({ node: view.rows[j], weight: 0, weightError: 0, range })),
  ];
  const lastWork = box.work + mostWork;
  const terms: Term[] = [];
  for (const root of roots) {
    const term = { ...root, ...termAt(box, root.node) };
    const isPlain = Number.isFinite(term.weight) && term.path.every((node) => box.isNumber(node));
    if (!isPlain || countEntries(box, term.scope) > mostEntries || box.work > lastWork) return null;
    terms.push(term);
  }
  return terms;
}

/** Makes tables in which the first variable of the scope changes fastest. */
export class Tabulator {
  readonly #box: Box;
  readonly #slots: Intervals;

  constructor(box: Box) {
    this.#box = box;
    this.#slots = new Intervals(box.network.view.size);
    this.#slots.lower.set(box.lower);
    this.#slots.upper.set(box.upper);
  }

  /** No entry is above what the term adds to the objective there. It is Infinity only where no point is feasible. */
  tabulate(term: Term): Float64Array {
    const box = this.#box;
    return Float64Array.from({ length: countEntries(box, term.scope) }, (_, entry) => {
      let rest = entry;
      for (const variable of term.scope) {
        const count = countValues(box, variable);
        this.#slots.setConstant(variable, box.lower[variable] + (rest % count));
        rest = Math.floor(rest / count);
      }
      return this.#leastOf(term);
    });
  }

  #leastOf({ node, path, weight, weightError, range }: Term): number {
    const slots = this.#slots;
    for (const next of path) encloseNode(this.#box.network.view, slots, next);
    const [lower, upper] = [slots.lower[node], slots.upper[node]];
    if (slots.state[node] === State.empty) return Infinity;
    if (range) return lower > range.upper || upper < range.lower ? Infinity : 0;
    // The box holds the term at every feasible point, and so helps where it is enclosed beside a pole.
    const [from, until] = [Math.max(lower, this.#box.lower[node]), Math.min(upper, this.#box.upper[node])];
    if (from > until) return Infinity;
    const end = weight < 0 ? until : from;
    const least = weight * end - 2 * weightError * Math.abs(end);
    return Number.isFinite(least) ? least : Number.NaN;
  }
}
