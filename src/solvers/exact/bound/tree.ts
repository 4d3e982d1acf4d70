// Spatial branch and bound. A visit to a region narrows its box, bounds it by the relaxation, and closes or splits it.
import type { Random } from "../../../math/random.ts";
import { evaluateView } from "../../../model/scalar/view.ts";
import { type Basis, packBasis, unpackBasis } from "./basis.ts";
import type { Bounds } from "./box.ts";
import {
  type Choice,
  chooseInteger,
  chooseInterval,
  chooseToDive,
  createPseudoCosts,
  fractionalIntegers,
  learn,
  type PseudoCosts,
} from "./branching.ts";
import { createSearching, type Searching } from "./cuts/searches.ts";
import { advanceTrial } from "./cuts/trial.ts";
import type { Formulation } from "./formulation.ts";
import { add, close, createFrontier, type Frontier, lowestBound, type Region, take } from "./frontier.ts";
import { propagate } from "./propagation.ts";
import { addTangents, type Separation, separate } from "./separation.ts";
import { tighten } from "./tightening.ts";

/** No stage of a visit begins another solution after this much work, which keeps a step of the run short. */
const STAGE_WORK = 1.5e7;
const MOST_ROUNDS = 20;
/** A round of planes pays if it closes this share of the region's gap. The root goes on through a few that do not. */
const PAYING_SHARE = 0.05;
const ROOT_PAYING_SHARE = 0.005;
const ROOT_PATIENCE = 4;
/** A region is visited again, rather than split, while that pays and at most this often. */
const MOST_VISITS = 12;
const MOST_ROOT_VISITS = 40;
const PAYING_TIGHTENING = 0.2;
/** The shares of the tree's work that tightening below the root, and trial splits, may take. */
const TIGHTENING_SHARE = 0.2;
const TRIAL_SHARE = 0.4;
/** A child is visited next if its bound is in this lowest share of the gap. */
const PLUNGE_SHARE = 0.5;

export interface Tree {
  /** Only a `proof` covers every point. The others are scouts, which skip whatever serves only the bound. */
  mode: "proof" | "neighbourhood" | "dive";
  root: Bounds | null;
  frontier: Frontier;
  /** That of the last visit. */
  basis: Basis;
  searching: Searching;
  costs: PseudoCosts;
  visits: number;
  /** The next corner to tighten. */
  corner: number;
  work: { all: number; tightening: number; trials: number };
}

/** What the tree is to beat, in the stated objective. */
export interface Goal {
  /** Points above `cutoff` are left out; none of them is below `beyond`. */
  cutoff: number;
  beyond: number;
  /** A region with this bound is closed. */
  enough: number;
  /** A new best point, where tangents are worth having. */
  point: ArrayLike<number> | null;
  /** For dives. */
  random?: Random;
}

/** The solution of a region's relaxation. */
export interface Lead {
  x: Float64Array;
  isWhole: boolean;
  /** The relaxation is exact here, so the region cannot be closed until a point this good has been found. */
  isExact: boolean;
}

export function createTree({ whole, relaxation, box }: Formulation): Tree {
  return {
    mode: "proof",
    root: whole,
    frontier: createFrontier(),
    basis: relaxation.createBasis(),
    searching: createSearching(),
    costs: createPseudoCosts(box.network.view.dimension),
    visits: 0,
    corner: 0,
    work: { all: 0, tightening: 0, trials: 0 },
  };
}

class Visit {
  lead: Lead | null = null;
  readonly #tree: Tree;
  readonly #formulation: Formulation;
  readonly #goal: Goal;
  readonly #region: Region;
  readonly #isRoot: boolean;
  /** The bound that the relaxation itself last proved. */
  #value = -Infinity;
  /** The rounds of planes were cut off while they still paid. */
  #isPaying = false;

  constructor(tree: Tree, formulation: Formulation, goal: Goal, region: Region) {
    this.#tree = tree;
    this.#formulation = formulation;
    this.#goal = goal;
    this.#region = region;
    this.#isRoot = !region.split && tree.mode === "proof";
  }

  run(): void {
    const { frontier, root } = this.#tree;
    const region = this.#region;
    if (!root) region.bound = Infinity;
    const isOpen = root && region.bound < this.#goal.enough && this.#enter(root) && this.#explore(root);
    if (!isOpen) close(frontier, region);
  }

  /** Raises the region's bound, and returns whether it is still open. */
  #raise(bound: number): boolean {
    const { box, step } = this.#formulation;
    const { values, objective, starts } = box.network.view;
    const offset = step > 1 && starts[objective + 1] > starts[objective] ? values[objective] : 0;
    const stepped =
      step > 0 && Math.abs(bound) < 1e14 ? offset + step * Math.ceil((bound - offset) / step - 1e-9) : bound;
    this.#region.bound = Math.max(this.#region.bound, bound, stepped);
    return this.#region.bound < this.#goal.enough;
  }

  #propagate(): boolean {
    const { box } = this.#formulation;
    return this.#raise(propagate(box) ? box.lower[box.network.view.objective] : Infinity);
  }

  #enter(root: Bounds): boolean {
    const { box } = this.#formulation;
    const { changes, split } = this.#region;
    const { frontier } = this.#tree;
    box.load(root);
    for (let at = 0; at < changes.length; at += 3) box.narrow(changes[at], changes[at + 1], changes[at + 2]);
    if (split) box.narrow(split.node, split.from, split.until);
    box.narrow(box.network.view.objective, -Infinity, this.#goal.cutoff);
    box.work += 2000 + 10 * changes.length;
    frontier.floor = Math.min(frontier.floor, this.#goal.beyond);
    return this.#propagate();
  }

  /** Solves and adds planes in turn. Returns null once the region is closed. */
  #relax(root: Bounds): Separation | null {
    const formulation = this.#formulation;
    const { relaxation, box } = formulation;
    const { enough, point } = this.#goal;
    const lastWork = relaxation.work + STAGE_WORK;
    const { start } = this.#region;
    if (start) this.#tree.basis = unpackBasis(start);
    relaxation.load(this.#tree.basis);
    if (point) {
      const values = new Float64Array(box.network.view.size);
      evaluateView(box.network.view, point, values);
      addTangents(formulation, values);
      this.#goal.point = null;
    }
    const entry = this.#region.bound;
    for (let round = 0, patience = this.#isRoot ? ROOT_PATIENCE : 1; ; round++) {
      const before = this.#value;
      this.#value = relaxation.solve(enough);
      relaxation.keepBasis();
      if (!this.#raise(this.#value)) return null;
      relaxation.readSolution();
      const separation = separate({
        formulation,
        searching: this.#tree.searching,
        root: this.#isRoot ? box : root,
        isRoot: this.#isRoot,
        enough,
      });
      const gap = enough < Infinity ? enough - before : Math.abs(before) / 10;
      const isUnbounded = this.#value === -Infinity;
      const isNeeded =
        isUnbounded || (separation.mendable > separation.stuck && fractionalIntegers(formulation).length === 0);
      const share = this.#isRoot ? ROOT_PAYING_SHARE : PAYING_SHARE;
      if (round > 0 && !(this.#value - before > share * gap) && !isNeeded) patience--;
      this.#isPaying = separation.added > 0 && patience > 0 && !(this.#value - entry <= share * gap);
      if (separation.added === 0 || patience === 0 || round === MOST_ROUNDS || relaxation.work > lastWork)
        return separation;
    }
  }

  /** Returns whether the region, or its children, went back to the frontier. */
  #explore(root: Bounds): boolean {
    const tree = this.#tree;
    const formulation = this.#formulation;
    const region = this.#region;
    const { box, relaxation } = formulation;
    const { cutoff, enough } = this.#goal;
    const separation = this.#relax(root);
    if (region.split?.distance && region.visits === 0) learn(tree.costs, region.split, Math.min(this.#value, enough));
    if (!separation) return false;
    const fractional = fractionalIntegers(formulation);
    const isWhole = fractional.length === 0;
    const isExact = isWhole && separation.stuck + separation.mendable === 0 && this.#value > -Infinity;
    const isCutShort = this.#isRoot && (this.#isPaying || relaxation.ending === "stopped");
    this.lead = { x: relaxation.values.slice(0, box.network.view.dimension), isWhole, isExact };
    relaxation.narrowByCosts(cutoff - this.#value);
    if (!this.#propagate()) return false;

    const mayReturn = ++region.visits < (this.#isRoot ? MOST_ROOT_VISITS : MOST_VISITS);
    const isUnfinished = isWhole && separation.mendable > 10 * separation.stuck;
    if (mayReturn && (isUnfinished || isCutShort || (isExact && region.visits === 1))) return this.#requeue();
    const outcome = { bound: this.#value, enough, isWhole };
    if (this.#isRoot && advanceTrial(tree.searching.trial, tree.basis, outcome)) return this.#requeue();
    const { work } = tree;
    if (this.#isRoot || (tree.mode === "proof" && isWhole && work.tightening < TIGHTENING_SHARE * work.all)) {
      const hasPaid = this.#tighten();
      if (!this.#propagate()) return false;
      if (hasPaid && mayReturn) return this.#requeue();
    }
    const open = fractional.filter((i) => box.lower[i] < relaxation.values[i] && relaxation.values[i] < box.upper[i]);
    if (!isWhole && open.length === 0 && mayReturn) return this.#requeue();
    return this.#split(root, open, separation.blame);
  }

  /** At one of the `open` integers, or else where the blame lies. Returns false if nothing can be split. */
  #split(root: Bounds, open: readonly number[], blame: Float64Array): boolean {
    const tree = this.#tree;
    const formulation = this.#formulation;
    const { relaxation } = formulation;
    const { work } = tree;
    const { enough } = this.#goal;
    const before = relaxation.work;
    const allowed = Math.min(
      STAGE_WORK,
      this.#isRoot ? STAGE_WORK : tree.mode === "proof" ? TRIAL_SHARE * work.all - work.trials : 0,
    );
    const choice =
      open.length === 0
        ? chooseInterval(formulation, root, blame, tree.mode !== "proof")
        : tree.mode === "dive" && this.#goal.random
          ? chooseToDive(formulation, open, this.#goal.random)
          : chooseInteger(formulation, tree.costs, open, { value: this.#value, enough, work: allowed });
    work.trials += relaxation.work - before;
    if (choice) this.#branch(choice);
    return choice !== null;
  }

  #tighten(): boolean {
    const tree = this.#tree;
    const { relaxation, corners, box } = this.#formulation;
    if (corners.length === 0) return false;
    const before = relaxation.work;
    const solution = relaxation.values.slice();
    relaxation.readBounds();
    const { count, gain } = tighten(this.#formulation, tree.corner, STAGE_WORK);
    tree.corner = (tree.corner + count) % corners.length;
    if (!this.#isRoot) tree.work.tightening += relaxation.work - before;
    relaxation.minimise(box.network.view.objective, 1);
    relaxation.restoreBasis();
    for (const node of this.#formulation.splittable) {
      relaxation.values[node] = Math.max(box.lower[node], Math.min(box.upper[node], solution[node]));
    }
    return gain > PAYING_TIGHTENING;
  }

  /** The box's differences from the root. At the root itself, the box becomes the root. */
  #changes(): Float64Array {
    const { box, splittable } = this.#formulation;
    const { lower, upper } = box;
    const root = this.#isRoot ? box.copy() : (this.#tree.root as Bounds);
    const changes: number[] = [];
    this.#tree.root = root;
    for (const node of splittable) {
      if (lower[node] > root.lower[node] || upper[node] < root.upper[node])
        changes.push(node, lower[node], upper[node]);
    }
    return new Float64Array(changes);
  }

  #requeue(): true {
    add(this.#tree.frontier, { ...this.#region, changes: this.#changes(), start: null }, true);
    return true;
  }

  #branch({ node, at, distances, bounds, prefersUpper }: Choice): void {
    const { frontier } = this.#tree;
    const { enough } = this.#goal;
    const parent = this.#region;
    const isWhole = this.#formulation.box.network.whole[node] === 1;
    const changes = this.#changes();
    const start = packBasis(this.#tree.basis);
    const lowest = Math.min(parent.bound, lowestBound(frontier));
    const plunges = isWhole || parent.bound - lowest <= PLUNGE_SHARE * (enough - lowest);
    const isUpperNext = bounds[Number(prefersUpper)] < enough ? prefersUpper : !prefersUpper;
    for (const isUpper of [!isUpperNext, isUpperNext]) {
      const from = isUpper ? at + Number(isWhole) : -Infinity;
      const distance = distances[Number(isUpper)];
      const split = { node, from, until: isUpper ? Infinity : at, isUpper, value: this.#value, distance };
      const bound = Math.max(parent.bound, bounds[Number(isUpper)]);
      const isNext = plunges && isUpper === isUpperNext;
      const child = { bound, share: parent.share / 2, changes, split, start: isNext ? null : start, visits: 0 };
      if (bound >= enough) close(frontier, child);
      else add(frontier, child, isNext || this.#tree.mode === "dive");
    }
  }
}

/** Visits the next region, if there is one. */
export function visit(tree: Tree, formulation: Formulation, goal: Goal): Lead | null {
  const region = take(tree.frontier);
  if (!region) return null;
  const current = new Visit(tree, formulation, goal, region);
  current.run();
  tree.visits++;
  tree.work.all += 200 + formulation.relaxation.takeWork();
  return current.lead;
}
