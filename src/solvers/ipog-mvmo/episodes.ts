// The global search of `ipog-mvmo`: one episode after another, each run until it converges. The kind of episode that
// holds the best result gets a larger share of the budget.
import type { Batch } from "../batch.ts";
import { beats, type Candidate, compareScores, isBetter } from "../candidate.ts";
import type { Explorer } from "../explorer.ts";
import { isClearlyBetter } from "../hybrid/multistart.ts";
import { SWARM_DEFAULTS, type SwarmSettings, swarmOverhead } from "../mvmo/swarm.ts";
import type { Context, Space } from "../solver.ts";
import { axesOverhead } from "./axes-search.ts";
import { MOVES, type MoveName } from "./moves.ts";

export interface EpisodeSettings extends SwarmSettings {
  /** Whether there are episodes of OGM along the coordinates. */
  ogm: boolean;
}

export const EPISODE_DEFAULTS: EpisodeSettings = { ...SWARM_DEFAULTS, ogm: true };

interface Account {
  move: MoveName;
  episodes: number;
  spent: number;
  isNews: boolean;
}

interface Episode {
  account: Account;
  state: unknown;
  from: number;
  best: Candidate | null;
}

export interface Episodes {
  settings: EpisodeSettings;
  until: number;
  accounts: Account[];
  leader: Account | null;
  record: Candidate | null;
  episode: Episode | null;
  /** Results of distinct values, best first. */
  found: Candidate[];
}

const KEPT_RESULTS = 15;
const NEWS = 16;
const APART = 0.01;

export function episodesOverhead(space: Space): number {
  return Math.max(axesOverhead(space), swarmOverhead(space));
}

export const episodes: Explorer<Episodes, EpisodeSettings> = {
  create(_context, settings, seeds, until): Episodes {
    const moves = (Object.keys(MOVES) as MoveName[]).filter(
      (move) => settings.ogm || (move !== "lines" && move !== "rotated"),
    );
    const accounts = moves.map((move) => ({ move, episodes: 0, spent: 0, isNews: true }));
    return {
      settings,
      until,
      accounts,
      leader: null,
      record: null,
      episode: null,
      found: seeds.slice(0, KEPT_RESULTS),
    };
  },

  ask(state: Episodes, context: Context, batch: Batch): boolean {
    for (;;) {
      state.episode ??= beginEpisode(state, context);
      const { episode } = state;
      if (MOVES[episode.account.move].ask(episode.state, context, batch)) return true;
      endEpisode(state, context, episode);
    }
  },

  tell({ episode }: Episodes, context: Context, batch: Batch): void {
    if (!episode) return;
    const { values, infeasibilities } = batch;
    let first = 0;
    for (let k = 1; k < batch.count; k++) {
      if (beats(values[k], infeasibilities[k], values[first], infeasibilities[first])) first = k;
    }
    const score = { value: values[first], infeasibility: infeasibilities[first] };
    if (episode.best ? isBetter(score, episode.best) : Number.isFinite(score.value))
      episode.best = batch.candidate(first);
    MOVES[episode.account.move].tell(episode.state, context, batch);
  },

  offer: (state, _context, candidate) => keepResult(state.found, candidate),
};

function beginEpisode({ accounts, leader, until, found, settings }: Episodes, context: Context): Episode {
  const { spent, budget } = context;
  const served = (account: Account): number =>
    account.spent /
    MOVES[account.move][account === leader ? "leadingShare" : "share"] /
    (account.isNews && (account.move === "lines" || account.move === "rotated") ? NEWS : 1);
  const account = accounts.reduce((a, b) => (served(b) < served(a) ? b : a));
  // What a polish leaves unspent comes back after `until`.
  const left = Math.max(1, (spent < until ? until : budget) - spent);
  const state = MOVES[account.move].start(context, {
    count: account.episodes++,
    left,
    found,
    settings,
    isNews: account.isNews,
  });
  return { account, state, from: context.evaluations, best: null };
}

function endEpisode(state: Episodes, context: Context, { account, from, best }: Episode): void {
  account.spent += context.evaluations - from;
  state.episode = null;
  account.isNews = false;
  if (!best) return;
  const record = state.record;
  if (!record || isBetter(best, record)) state.record = best;
  keepResult(state.found, best);
  if (!record || (isClearlyBetter(best, record) && isApart(context.space, best.x, record.x))) {
    state.leader = account;
    for (const other of state.accounts) other.isNews = other !== account;
  }
}

function isApart({ width }: Space, a: Float64Array, b: Float64Array): boolean {
  return a.some((x, i) => Math.abs(x - b[i]) > APART * width[i]);
}

function keepResult(found: Candidate[], result: Candidate): void {
  const twin = found.findIndex((kept) => !isClearlyBetter(kept, result) && !isClearlyBetter(result, kept));
  if (twin < 0) found.push(result);
  else if (isBetter(result, found[twin])) found[twin] = result;
  found.sort(compareScores).splice(KEPT_RESULTS);
}
