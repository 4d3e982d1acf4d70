// All that the tree derives from a problem before it begins. It is scratch: the same problem always gives the same.
import type { Problem } from "../../../evaluate/problem.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { type Bounds, Box } from "./box.ts";
import { type Compound, findCompound } from "./compounds.ts";
import { createProductGraph, type ProductGraph } from "./cuts/cycles.ts";
import { Estimators } from "./estimators.ts";
import { argumentsOf, countUsers, createNetwork, isCurved } from "./network.ts";
import { Implications } from "./probing.ts";
import { propagate } from "./propagation.ts";
import { Relaxation } from "./relaxation.ts";
import { rewrite } from "./rewriting.ts";
import { findSides } from "./sides.ts";
import { stateProblem } from "./statement.ts";

/** The work of copying and describing one node or argument, twice over. */
const WORK_PER_LINK = 1500;

export interface Formulation {
  readonly box: Box;
  /** The whole problem's box; null if that is empty already. */
  readonly whole: Bounds | null;
  readonly relaxation: Relaxation;
  readonly implications: Implications;
  /** By how much the problem's objective may be below the stated one. */
  readonly leeway: number;
  /** Some continuous variable is free to move. */
  readonly hasContinuous: boolean;
  readonly sides: Uint8Array;
  readonly products: ProductGraph;
  readonly curved: readonly number[];
  readonly integers: readonly number[];
  /** The nodes whose intervals may be split: integers, and what curved nodes are functions of. */
  readonly splittable: readonly number[];
  readonly isSplittable: Uint8Array;
  /** The nodes on whose bounds the planes depend. */
  readonly corners: readonly number[];
  /** The objective takes only values this far apart; 0 if it takes any. */
  readonly step: number;
  readonly work: number;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestDivisor(b, a % b);
}

function objectiveStep({ network: { view, whole } }: Box): number {
  const { objective, ops, weights, starts, args } = view;
  if (ops[objective] !== Kind.sum) return ops[objective] === Kind.constant ? 0 : whole[objective];
  let step = 0;
  for (let k = starts[objective]; k < starts[objective + 1]; k++) {
    if (!whole[args[k]] || !Number.isSafeInteger(weights[k]) || view.weightErrors[k] > 0) return 0;
    step = greatestDivisor(step, weights[k]);
  }
  return view.valueErrors[objective] === 0 && Number.isSafeInteger(view.values[objective]) ? step : 0;
}

/** The nodes under these, down to the variables or to a node where it `stops`. */
function leavesUnder(view: ScalarView, roots: readonly number[], stops: (node: number) => boolean): number[] {
  const isReached = new Uint8Array(view.size);
  const leaves: number[] = [];
  for (const node of roots) isReached[node] = 1;
  for (let node = view.size - 1; node >= 0; node--) {
    if (!isReached[node]) continue;
    if (node < view.dimension || stops(node)) leaves.push(node);
    else for (const arg of argumentsOf(view, node)) isReached[arg] = 1;
  }
  return leaves.reverse();
}

/** Where a few linear forms of many variables carry all the difficulty, it is those that should be split. */
function formsToSplit(view: ScalarView, hard: readonly number[]): number[] {
  const isForm = (node: number): boolean => {
    const args = argumentsOf(view, node);
    return view.ops[node] === Kind.sum && args.length > 1 && args.every((arg) => arg < view.dimension);
  };
  const forms = leavesUnder(view, hard, isForm);
  return forms.length <= leavesUnder(view, hard, () => false).length ? forms.filter(isForm) : [];
}

/** With `rows`, the question is only whether those constraints can be met. */
export function formulate(problem: Problem, original: ScalarView, rows: readonly number[] | null): Formulation {
  const stated = stateProblem(problem, original, rows);
  const first = new Box(createNetwork(stated));
  first.reset();
  const { view, work } = propagate(first) ? rewrite(first) : { view: stated.view, work: 0 };
  const box = new Box(createNetwork({ ...stated, view }));
  box.reset();
  box.isEmpty = first.isEmpty || !propagate(box);
  const implications = new Implications(box);
  const isFeasible = !box.isEmpty;
  const compounds = new Map<number, Compound>();
  const noteCompound = (node: number, sides: number): Compound | null => {
    const compound = findCompound(box, node, sides);
    if (compound) compounds.set(node, compound);
    return compound;
  };
  const sides = isFeasible ? findSides(box, noteCompound) : new Uint8Array(view.size);
  const estimators = new Estimators(box, compounds, implications);
  const curved = [...view.ops.keys()].filter((node) => isCurved(view, node) && sides[node] !== 0);
  const hard = curved.filter((node) => (sides[node] & ~estimators.exactSides(node)) !== 0);
  const integers = [...problem.integer.keys()].filter((i) => problem.integer[i] && !box.isPoint(i));
  const variables = leavesUnder(view, curved, () => false);
  const splittable = [...new Set([...integers, ...variables, ...formsToSplit(view, hard)])];
  const isSplittable = new Uint8Array(view.size);
  for (const node of splittable) isSplittable[node] = 1;
  const corners = new Set([
    ...leavesUnder(view, hard, (node) => isSplittable[node] === 1),
    ...hard.flatMap((node) => [...argumentsOf(view, node)].filter((arg) => argumentsOf(view, arg).length > 1)),
  ]);
  const links = original.size + original.args.length + view.size + view.args.length;
  const setUp = 100_000 + WORK_PER_LINK * links + work + first.work + box.work;
  box.work = 0;
  return {
    box,
    whole: isFeasible ? box.copy() : null,
    relaxation: new Relaxation(box, estimators),
    products: createProductGraph(box, hard),
    implications,
    leeway: stated.leeway,
    hasContinuous: problem.integer.some(
      (isInteger, i) => !isInteger && !box.isPoint(i) && (countUsers(box.network, i) > 0 || view.objective === i),
    ),
    sides,
    curved,
    integers,
    splittable,
    isSplittable,
    corners: [...corners].filter((node) => !(box.network.whole[node] && box.width(node) <= 1)),
    step: objectiveStep(box),
    work: setUp,
  };
}
