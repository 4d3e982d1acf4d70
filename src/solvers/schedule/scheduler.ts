// The one scheduler. Duties go first. Other parts share the effort by weighted fair queueing: the next turn goes to the
// part that has cost least for its weight. A weight grows when the part finds a better basin, and fades when it fails
// to or another does. So effort follows what has lately paid, and no part is ever shut out.
import type { Batch } from "../batch.ts";
import { type Candidate, copyCandidate } from "../candidate.ts";
import { areInOneBasin, isClearlyBetter } from "../minimum.ts";
import type { Context, Solver } from "../solver.ts";
import type { Part, RunSituation } from "./part.ts";

/** The weight that full credit adds. */
const EARNED_WEIGHT = 5;
/** What is kept of every credit after a find, and of a part's own after a turn without one. */
const KEPT_AFTER_FIND = 0.3;
const KEPT_AFTER_MISS = 0.9;
/** Where evaluations are cheap, a search gives way after this share of the cost so far, and at least this cost. */
const TURN_SHARE = 0.02;
const SHORTEST_TURN = 100;
/** The scheduler's own work for each turn. */
const TURN_WORK = 1000;

interface Account {
  /** The search that is under way. */
  search: unknown;
  /** What that search has had of the clock. */
  searchSpent: number;
  last: unknown;
  count: number;
  cost: number;
  /** Its fading share of the recent finds, from 0 to 1. */
  credit: number;
  basinChanged: boolean;
}

interface ActiveTurn {
  part: number;
  /** The run's cost and clock when the turn began. */
  cost: number;
  spent: number;
  /** The best point at that time. */
  best: Candidate | null;
}

export interface Schedule<Options> {
  options: Options;
  starts: Candidate[];
  /** One for each part. */
  accounts: Account[];
  turn: ActiveTurn | null;
  /** The clock reading at which searches end, so that the duties have their reserve. */
  closesAt: number;
}

export interface Scheduler<Options> extends Solver<Schedule<Options>> {
  create(context: Context, options: Options, starts: readonly Candidate[]): Schedule<Options>;
}

/** Effort in evaluations. For a formula the solvers' own work takes most of the time, so it counts too. */
function costSoFar({ space, evaluations, work }: Context): number {
  if (!space.exactDerivatives) return evaluations;
  /** The work of about one step of a descent. */
  const stepWork = 2000 + 100 * space.dimension + space.cost.value + space.cost.gradient;
  return evaluations + work / stepWork;
}

/** Parts earlier in the list go first among equals. */
export function schedule<Options>(parts: readonly Part<unknown, Options>[]): Scheduler<Options> {
  type State = Schedule<Options>;
  const duties = [...parts.keys()].filter((k) => parts[k].role === "duty");
  const sharers = [...parts.keys()].filter((k) => parts[k].role !== "duty");
  const proofs = sharers.filter((k) => parts[k].role === "proof");

  /** Whether part k has a search under way, or can begin one. */
  function isReady(state: State, context: Context, k: number): boolean {
    const account = state.accounts[k];
    if (account.search !== null) return true;
    const { options, starts, closesAt } = state;
    const { count, basinChanged, last } = account;
    const closing = context.spent >= closesAt || context.need !== "search";
    const left = Math.max(1, (context.spent < closesAt ? closesAt : context.budget) - context.spent);
    account.search = parts[k].start(context, { options, count, left, closing, basinChanged, starts, last });
    if (account.search === null) return false;
    account.count++;
    account.searchSpent = 0;
    account.basinChanged = false;
    return true;
  }

  function costForWeight({ accounts }: State, { space, hasConverged }: RunSituation, k: number): number {
    const { cost, credit, basinChanged } = accounts[k];
    const { weight = 1 } = parts[k];
    const given = typeof weight === "number" ? weight : weight({ basinChanged, space, hasConverged });
    return cost / (hasConverged ? given : given + EARNED_WEIGHT * credit);
  }

  function choosePart(state: State, context: Context): number | undefined {
    const { need, spent, space, hasConverged } = context;
    const run = { space, hasConverged };
    const firstReady = (candidates: number[]): number | undefined => candidates.find((k) => isReady(state, context, k));
    const inTurn = (candidates: number[]): number[] =>
      candidates.toSorted((a, b) => costForWeight(state, run, a) - costForWeight(state, run, b));
    const duty = firstReady(duties);
    if (duty !== undefined || need === "finish") return duty;
    if (need === "proof") return firstReady(inTurn(proofs));
    // What the duties leave of their reserve goes back to the searches, once the proofs have had their chance.
    return (spent >= state.closesAt ? firstReady(inTurn(proofs)) : undefined) ?? firstReady(inTurn(sharers));
  }

  /** A black box's search runs to its end, since a budget shared among unfinished searches would buy nothing. */
  function isTurnOver({ closesAt }: State, context: Context, turn: ActiveTurn): boolean {
    const { role, polishesItself } = parts[turn.part];
    if (role === "duty") return false;
    if (context.need === "finish" || (context.need === "proof" && role === "search")) return true;
    const isPolishing = polishesItself && context.best !== turn.best;
    if (turn.spent < closesAt && context.spent >= closesAt && !isPolishing) return true;
    const length = Math.max(SHORTEST_TURN, TURN_SHARE * turn.cost);
    return context.space.exactDerivatives && costSoFar(context) - turn.cost >= length;
  }

  function endTurn(state: State, context: Context, turn: ActiveTurn): void {
    const { space, best } = context;
    const account = state.accounts[turn.part];
    state.turn = null;
    context.spend(TURN_WORK);
    // A turn that asked for nothing must still cost something, or it would be chosen for ever.
    account.cost += Math.max(1, costSoFar(context) - turn.cost);
    account.searchSpent += context.spent - turn.spent;
    // Refining a known basin is no sign of being able to find a better one.
    const hasFound =
      best !== null &&
      (!turn.best || (isClearlyBetter(space, best, turn.best) && !areInOneBasin(space, best, turn.best)));
    if (!hasFound) {
      account.credit *= KEPT_AFTER_MISS;
      return;
    }
    for (const other of state.accounts) other.basinChanged = other !== account;
    if (parts[turn.part].role === "duty") return;
    for (const other of state.accounts) other.credit *= KEPT_AFTER_FIND;
    account.credit += 1 - KEPT_AFTER_FIND;
  }

  function continueTurn(state: State, context: Context, batch: Batch, turn: ActiveTurn): boolean {
    const part = parts[turn.part];
    const account = state.accounts[turn.part];
    if (part.ask(account.search, context, batch, account.searchSpent + context.spent - turn.spent)) return true;
    if (part.remembers) account.last = account.search;
    account.search = null;
    return false;
  }

  return {
    create(context, options, starts) {
      const reserve = parts.reduce((sum, part) => sum + (part.reserve?.(context, options) ?? 0), 0);
      const { exactDerivatives, dimension } = context.space;
      const accounts = parts.map(({ wait = 0 }): Account => {
        const cost = exactDerivatives ? 0 : wait * dimension;
        return { search: null, searchSpent: 0, last: null, count: 0, cost, credit: 0, basinChanged: true };
      });
      return { options, starts: starts.map(copyCandidate), accounts, turn: null, closesAt: context.budget - reserve };
    },

    ask(state, context, batch) {
      for (;;) {
        const { turn } = state;
        if (turn && !isTurnOver(state, context, turn) && continueTurn(state, context, batch, turn)) return true;
        if (turn) endTurn(state, context, turn);
        if (turn && parts[turn.part].endsRun?.(context)) return false;
        const began = { cost: costSoFar(context), spent: context.spent };
        const part = choosePart(state, context);
        if (part === undefined) return false;
        state.turn = { part, ...began, best: context.best };
      }
    },

    tell({ turn, accounts }, context, batch) {
      if (turn) parts[turn.part].tell(accounts[turn.part].search, context, batch);
    },
  };
}
