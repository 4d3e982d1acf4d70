// The global search of `ipog-mvmo`: one episode after another, each run until it converges. The kind of episode that
// found the best basin gets a larger share of the budget.
import type { Batch } from "../batch.ts";
import { beats, type Candidate, compareScores, isBetter } from "../candidate.ts";
import type { Explorer } from "../explorer.ts";
import { isClearlyBetter } from "../hybrid/multistart.ts";
import { type SwarmSettings, swarmOverhead } from "../mvmo/swarm.ts";
import type { Context, Space } from "../solver.ts";
import { axesOverhead } from "./axes-search.ts";
import { MOVES } from "./moves.ts";

export interface EpisodeSettings extends SwarmSettings {
  /** Whether there are episodes of OGM. */
  ogm: boolean;
}

/** What one of MOVES has had. */
interface Account {
  move: number;
  episodes: number;
  evaluations: number;
  isNews: boolean;
}

interface Episode {
  account: Account;
  state: unknown;
  best: Candidate | null;
}

export interface Episodes {
  settings: EpisodeSettings;
  until: number;
  accounts: Account[];
  episode: Episode | null;
  /** The best result of any episode, and the account that first reached its basin. */
  record: { best: Candidate; leader: Account } | null;
  /** The best results of episodes and descents, one for each basin, best first. */
  found: Candidate[];
}

const KEPT_RESULTS = 15;
/** Points nearer than this share of the box in every coordinate count as one basin. */
const BASIN = 0.01;

export function episodesOverhead(space: Space): number {
  return Math.max(axesOverhead(space), swarmOverhead(space));
}

export const episodes: Explorer<Episodes, EpisodeSettings> = {
  create(_context, settings, seeds, until): Episodes {
    const accounts = [...MOVES.keys()]
      .filter((move) => settings.ogm || MOVES[move].phase !== "ogm")
      .map((move) => ({ move, episodes: 0, evaluations: 0, isNews: true }));
    return { settings, until, accounts, episode: null, record: null, found: seeds.slice(0, KEPT_RESULTS) };
  },

  ask(state: Episodes, context: Context, batch: Batch): boolean {
    for (;;) {
      state.episode ??= beginEpisode(state, context);
      const { episode } = state;
      if (MOVES[episode.account.move].ask(episode.state, context, batch)) return true;
      endEpisode(state, context.space, episode);
    }
  },

  tell({ episode }: Episodes, context: Context, batch: Batch): void {
    if (!episode) return;
    const { values, infeasibilities, count } = batch;
    for (let k = 0; k < count; k++) {
      const { best } = episode;
      const isBest = best
        ? beats(values[k], infeasibilities[k], best.value, best.infeasibility)
        : Number.isFinite(values[k]);
      if (isBest) episode.best = batch.candidate(k);
    }
    episode.account.evaluations += count;
    MOVES[episode.account.move].tell(episode.state, context, batch);
  },

  offer(state: Episodes, { space }: Context, candidate: Candidate): void {
    keepResult(state, space, candidate);
    for (const account of state.accounts) account.isNews = true;
  },
};

/** The turn goes to the move that has had least for its weight. */
function beginEpisode({ accounts, record, until, found, settings }: Episodes, context: Context): Episode {
  const { spent, budget, space } = context;
  // What a polish leaves unspent comes back after `until`.
  const left = Math.max(1, (spent < until ? until : budget) - spent);
  const served = (account: Account): number => {
    const { usual, leading, news } = MOVES[account.move].weights;
    return account.evaluations / Math.max(account === record?.leader ? leading : usual, account.isNews ? news : 0);
  };
  const account = accounts
    .filter(({ move, episodes }) => MOVES[move].suits?.(space, left, episodes) ?? true)
    .reduce((a, b) => (served(b) < served(a) ? b : a));
  const opening = { count: account.episodes++, left, isNews: account.isNews, found, settings };
  account.isNews = false;
  return { account, state: MOVES[account.move].start(context, opening), best: null };
}

function endEpisode(state: Episodes, space: Space, { account, best }: Episode): void {
  const { record } = state;
  state.episode = null;
  if (!best) return;
  keepResult(state, space, best);
  if (record && !isBetter(best, record.best)) return;
  // Refining another move's basin is no sign of being able to find a better one.
  const isNew = !record || (isClearlyBetter(best, record.best) && isApart(space, best, record.best));
  state.record = { best, leader: isNew ? account : record.leader };
  if (isNew) for (const other of state.accounts) other.isNews = other !== account;
}

function isApart({ width, integer }: Space, a: Candidate, b: Candidate): boolean {
  return a.x.some((x, i) => Math.abs(x - b.x[i]) > (integer[i] ? 0 : BASIN * width[i]));
}

function keepResult(state: Episodes, space: Space, result: Candidate): void {
  const isOutdone = state.found.some((kept) => !isBetter(result, kept) && !isApart(space, kept, result));
  if (isOutdone) return;
  const others = state.found.filter((kept) => isApart(space, kept, result));
  state.found = [...others, result].sort(compareScores).slice(0, KEPT_RESULTS);
}
