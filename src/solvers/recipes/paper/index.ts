// Algorithm 1 as printed: IPM from N starts, then OGM, then MVMO, over one archive.
import { type Candidate, copyCandidate } from "../../candidate.ts";
import { type LocalSearch, localSearch, restartLocalSearch, startLocalSearch } from "../../local/ipm/index.ts";
import { randomPoint } from "../../regions.ts";
import type { Algorithm, Context } from "../../solver.ts";
import { type ArchiveSearch, admit, archiveSearch, COORDINATE_WORK, startArchiveSearch } from "./archive-search.ts";
import { PAPER_OPTIONS, type PaperOptions } from "./options.ts";
import { type Ogm, ogm, startOgm } from "./pairs.ts";

interface Starts {
  name: "ipm";
  /** The caller's points that have not been started from. */
  given: Candidate[];
  left: number;
  search: LocalSearch | null;
  archive: Candidate[];
}

interface Paper {
  options: PaperOptions;
  phase: Starts | { name: "ogm"; search: Ogm } | { name: "mvmo"; search: ArchiveSearch };
}

export const ipogMvmoPaper: Algorithm<Paper, typeof PAPER_OPTIONS> = {
  summary: "IPOG-MVMO as its paper prints it, for reproducing the paper. The default algorithm is much stronger.",
  options: PAPER_OPTIONS,
  firstPhase: "ipm",

  overhead({ dimension, constraints, exactDerivatives, cost }, { ipmShare }): number {
    const step = 3000 + 300 * (dimension + constraints.length) + dimension * dimension * (20 + dimension);
    const mapping = 300 + 1.5 * COORDINATE_WORK * dimension;
    // Dearer steps than this use up the phase's share of the work, and leave their evaluations to MVMO.
    const ipm = exactDerivatives ? cost.gradient + Math.min(step, 10 * mapping) : step / dimension;
    return mapping + ipmShare * ipm;
  },

  create({ space }, options, starts): Paper {
    const left = options.population ?? 15 * space.dimension;
    return { options, phase: { name: "ipm", given: [...starts], left, search: null, archive: [] } };
  },

  ask(state, context, batch): boolean {
    const { options } = state;
    if (state.phase.name === "ipm") {
      const starts = state.phase;
      do if (starts.search && localSearch.ask(starts.search, context, batch)) return true;
      while (nextStart(starts, context, options));
      for (const point of starts.given) admit(starts.archive, options.archiveSize, point);
      const until = context.spent + options.ogmShare * context.budget;
      state.phase = { name: "ogm", search: startOgm(context, starts.archive, until) };
    }
    if (state.phase.name === "ogm") {
      if (ogm.ask(state.phase.search, context, batch)) return true;
      const archive = state.phase.search.members.map(copyCandidate);
      state.phase = { name: "mvmo", search: startArchiveSearch(context, archive, options) };
    }
    return archiveSearch.ask(state.phase.search, context, batch);
  },

  tell({ phase }, context, batch): void {
    if (phase.name === "mvmo") archiveSearch.tell(phase.search, context, batch);
    else if (phase.name === "ogm") ogm.tell(phase.search, context, batch);
    else if (phase.search) localSearch.tell(phase.search, context, batch);
  },
};

/** Algorithm 2's outer loop. Each start has an even part of what is left of the phase. */
function nextStart(starts: Starts, context: Context, options: PaperOptions): boolean {
  const { ipmShare, archiveSize, t0, mu, epsilon } = options;
  if (starts.search) admit(starts.archive, archiveSize, copyCandidate(starts.search.best));
  const room = ipmShare * context.budget - context.spent;
  if (starts.left === 0 || room <= 0) return false;
  const start = starts.given.shift() ?? randomPoint(context.random, context.space.box);
  const until = context.spent + room / starts.left--;
  if (starts.search) {
    starts.search.settings.until = until;
    restartLocalSearch(context, starts.search, start);
  } else
    starts.search = startLocalSearch(context, start, {
      scale: context.space.box.width,
      until,
      barrier: { t0, mu, epsilon },
    });
  return true;
}
