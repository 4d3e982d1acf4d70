// Shares the budget among the strategies by weighted fair queueing: the next episode goes to the one that would then
// have used least for its weight. A weight grows when the strategy finds a better basin, and fades as others do.
import type { Batch } from "../batch.ts";
import { type Candidate, copyCandidate, isBetter, NO_SCORE, type Score } from "../candidate.ts";
import type { Explorer } from "../explorer.ts";
import type { Context, Space } from "../solver.ts";
import { type Episode, episode } from "./episode.ts";
import { refinement, STRATEGIES } from "./strategies.ts";

interface Account {
  evaluations: number;
  count: number;
  /** Its fading share of the recent finds, from 0 to 1. */
  credit: number;
  news: boolean;
}

export interface Portfolio {
  until: number;
  /** One for each strategy. */
  accounts: Account[];
  running: Episode | null;
  strategy: number;
  /** The best point known when the episode began, or that a local search has reached since. */
  record: Candidate | null;
  /** The episode has beaten the record, in another basin. */
  found: boolean;
  /** The best score that needs no refinement. */
  refined: Score;
}

/** The weight that full credit adds. */
const EARNED_WEIGHT = 4;
/** What is kept of every credit after a find, and of a strategy's own after an episode without one. */
const KEPT = { afterFind: 0.5, afterMiss: 0.8 };
/** A point this far from another, in widths of the box, is taken to be in another basin. */
const ELSEWHERE = 1e-3;

export const portfolio: Explorer<Portfolio, null> = {
  // The seeds are in the archive already, which is where episodes take theirs from.
  create(_context, _settings, _seeds, until): Portfolio {
    const accounts = STRATEGIES.map(() => ({ evaluations: 0, count: 0, credit: 0, news: true }));
    return { until, accounts, running: null, strategy: 0, record: null, found: false, refined: { ...NO_SCORE } };
  },

  ask(state: Portfolio, context: Context, batch: Batch): boolean {
    while (!(state.running && episode.ask(state.running, context, batch))) {
      if (state.running) settle(state, context, state.running);
      begin(state, context);
    }
    return true;
  },

  tell(state: Portfolio, context: Context, batch: Batch): void {
    state.accounts[state.strategy].evaluations += batch.count;
    if (state.running) episode.tell(state.running, context, batch);
    const { record } = state;
    const [best] = context.archive;
    if (state.found || !best) return;
    state.found = !record || (isBetter(best, record) && isElsewhere(context.space, best.x, record.x));
  },

  offer(state: Portfolio, _context: Context, candidate: Candidate): void {
    state.record = candidate;
    for (const account of state.accounts) account.news = true;
  },
};

function begin(state: Portfolio, context: Context): void {
  const { archive, budget, spent } = context;
  // What the last polish leaves over comes back to the portfolio.
  const left = Math.max(1, (spent < state.until ? state.until : budget) - spent);
  const rough = archive.length > 0 && isBetter(archive[0], state.refined);
  const turns = state.accounts.map(({ count, news }) => ({ count, news, rough, left }));
  const finishes = STRATEGIES.map(({ cost, weight }, k) => {
    const { evaluations, credit } = state.accounts[k];
    return (evaluations + cost(context, turns[k])) / (weight + EARNED_WEIGHT * credit);
  });
  state.strategy = finishes.indexOf(Math.min(...finishes));
  state.running = STRATEGIES[state.strategy].begin(context, turns[state.strategy]);
  state.found = false;
  state.record = archive.length > 0 ? copyCandidate(archive[0]) : null;
}

function settle(state: Portfolio, { archive: [best], space }: Context, ended: Episode): void {
  const { accounts } = state;
  const account = accounts[state.strategy];
  if (state.found) {
    for (const other of accounts) {
      other.credit *= KEPT.afterFind;
      other.news = true;
    }
    account.credit += 1 - KEPT.afterFind;
  } else account.credit *= KEPT.afterMiss;
  account.news = false;
  account.count++;
  // An episode that asked for nothing must not be chosen for ever.
  account.evaluations += space.dimension;
  if (!best || ended.method !== "descent") return;
  if (STRATEGIES[state.strategy] === refinement || !isBetter(best, ended.state.progress.best)) {
    state.refined = { value: best.value, infeasibility: best.infeasibility };
  }
}

function isElsewhere({ width }: Space, x: Float64Array, other: Float64Array): boolean {
  return x.some((value, i) => Math.abs(value - other[i]) > ELSEWHERE * width[i]);
}
