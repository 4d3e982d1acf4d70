// The paper's three phases as a frame around any global search: IPM from many starts, OGM, the explorer, a polish.
// A gradient by differences costs D evaluations, so a black box gets set shares of the budget. Exact gradients are
// free, so there the descents go on between the explorer's turns for as long as they might still find something.
import type { Batch } from "../batch.ts";
import { type Candidate, compareScores, copyCandidate, isBetter, NO_SCORE, type Score } from "../candidate.ts";
import type { Explorer } from "../explorer.ts";
import { type Ogm, ogm, startOgm } from "../ogm/index.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { startDescent } from "./descent.ts";
import { askEnumeration, countPoints } from "./enumeration.ts";
import {
  beginDescent,
  beginPolish,
  continueDescent,
  createMultistart,
  isClearlyBetter,
  isConfirmed,
  type Multistart,
  tellMultistart,
} from "./multistart.ts";

/** Shares of the budget. With exact derivatives the frame chooses its own, but a 0 still switches a phase off. */
export interface Shares {
  /** New IPM starts are begun until this much is spent. */
  starts: number;
  /** A descent that is still converging may go on until this much is spent. */
  depth: number;
  ogm: number;
  /** Kept for the last IPM polish. */
  polish: number;
}

const EXACT_SHARES: Shares = { starts: 0.03, depth: 0.9, ogm: 0.003, polish: 0.03 };
/** The descents' share of the evaluations while they found the best point, and while the explorer did. */
const LEADING_SHARE = 0.75;
const TRAILING_SHARE = 0.25;
/** Their share of the work once the best minimum is confirmed. */
const SATISFIED_SHARE = 0.2;

export interface Hybrid<State, Settings> {
  stage: "enumeration" | "starts" | "ogm" | "explore" | "least-violation" | "leftover";
  /** Who made the last request. */
  asker: "ipm" | "ogm" | "explorer" | null;
  shares: Shares;
  settings: Settings;
  multistart: Multistart;
  ogm: Ogm | null;
  explorer: State | null;
  enumerated: number;
  /** The share of the run that the descents are owed, and the readings when that was last settled. */
  owed: number;
  settled: { evaluations: number; workShare: number };
  /** The best score that has been both descended from and offered to the explorer. */
  shared: Score;
  descentsLead: boolean;
}

export interface HybridSolver<State, Settings> extends Solver<Hybrid<State, Settings>> {
  create(context: Context, shares: Shares, settings: Settings, starts: readonly Candidate[]): Hybrid<State, Settings>;
}

/** An algorithm's `overhead`, given its explorer's. Descents pace themselves to fit in what the explorer leaves. */
export function hybridOverhead({ exactDerivatives, dimension, cost }: Space, explorerOverhead: number): number {
  if (exactDerivatives) return 2 * explorerOverhead + cost.value + cost.gradient / 2 + 500;
  return explorerOverhead + 0.2 * dimension * dimension + 20 * dimension;
}

export function hybrid<State, Settings>(explorer: Explorer<State, Settings>): HybridSolver<State, Settings> {
  type Frame = Hybrid<State, Settings>;

  function askDescent(frame: Frame, context: Context, batch: Batch): boolean {
    frame.asker = "ipm";
    return beginDescent(frame.multistart, context, batch);
  }

  function askExplorer(frame: Frame, context: Context, batch: Batch): boolean {
    frame.asker = "explorer";
    return explorer.ask(frame.explorer as State, context, batch);
  }

  function beginExploring(frame: Frame, context: Context, seeds: readonly Candidate[]): void {
    const until = (1 - frame.shares.polish) * context.budget;
    frame.explorer = explorer.create(context, frame.settings, seeds.map(copyCandidate).sort(compareScores), until);
    frame.multistart.until = until;
    frame.ogm = null;
    frame.stage = "explore";
    frame.settled = { evaluations: context.evaluations, workShare: context.workShare };
    frame.shared = scoreOfBest(context);
  }

  /** Passes a new best point from whichever side found it to the other. */
  function shareBest(frame: Frame, context: Context): void {
    const [best] = context.archive;
    const { multistart } = frame;
    if (!best || !isClearlyBetter(best, frame.shared)) return;
    frame.descentsLead = frame.asker === "ipm";
    if (frame.descentsLead) explorer.offer(frame.explorer as State, context, copyCandidate(best));
    else multistart.queue = [copyCandidate(best)];
    frame.shared = scoreOfBest(context);
  }

  function isDescentDue(frame: Frame, context: Context): boolean {
    if (!context.space.exactDerivatives || frame.shares.starts === 0) return false;
    const { evaluations, workShare, budget } = context;
    const { settled } = frame;
    const taken = Number(frame.asker === "ipm");
    if (isConfirmed(frame.multistart, context)) {
      frame.owed = Math.min(frame.owed, 0) + (workShare - settled.workShare) * (SATISFIED_SHARE - taken);
    } else {
      const share = frame.descentsLead ? LEADING_SHARE : TRAILING_SHARE;
      frame.owed += ((evaluations - settled.evaluations) / budget) * (share - taken);
    }
    settled.evaluations = evaluations;
    settled.workShare = workShare;
    shareBest(frame, context);
    return frame.owed > 0 && canAffordDescent(context);
  }

  /** Makes a request, or moves on and returns false. */
  function step(frame: Frame, context: Context, batch: Batch): boolean {
    const { multistart, shares, stage } = frame;
    const { budget, spent, archive } = context;
    if (multistart.active && continueDescent(multistart, context, batch)) {
      frame.asker = "ipm";
      return true;
    }
    if (stage === "starts") {
      const due =
        spent < shares.starts * budget || (multistart.queue.length > 0 && spent < 0.3 * shares.depth * budget);
      if (due && canAffordDescent(context) && !isConfirmed(multistart, context))
        return askDescent(frame, context, batch);
      const members = shares.starts > 0 ? multistart.minima : multistart.queue;
      frame.ogm = startOgm(context, members, { until: spent + shares.ogm * budget });
      frame.stage = "ogm";
    } else if (frame.ogm) {
      frame.asker = "ogm";
      if (shares.ogm > 0 && ogm.ask(frame.ogm, context, batch)) return true;
      beginExploring(frame, context, frame.ogm.members);
    } else if (stage === "explore") {
      if (spent < (1 - shares.polish) * budget) {
        return (isDescentDue(frame, context) ? askDescent : askExplorer)(frame, context, batch);
      }
      multistart.until = budget;
      frame.stage = "least-violation";
      if (archive[0] && isBetter(archive[0], multistart.polished)) beginPolish(multistart, context, archive[0]);
    } else if (stage === "least-violation") {
      frame.stage = "leftover";
      if (archive[0]?.infeasibility > 0) {
        multistart.active = startDescent(context, archive[0], { until: budget, leastViolation: true });
      }
    } else return askExplorer(frame, context, batch);
    return false;
  }

  return {
    create(context, given, settings, starts) {
      const { space, budget } = context;
      const shares = { ...given };
      if (space.exactDerivatives) {
        for (const phase of ["starts", "depth", "ogm", "polish"] as const) shares[phase] &&= EXACT_SHARES[phase];
      } else if (!space.integer.includes(0)) shares.starts = shares.depth = shares.polish = 0;
      const multistart = createMultistart(starts);
      multistart.until = shares.depth * budget;
      return {
        stage: countPoints(space) <= budget - context.evaluations ? "enumeration" : "starts",
        asker: null,
        shares,
        settings,
        multistart,
        ogm: null,
        explorer: null,
        enumerated: 0,
        owed: 0,
        settled: { evaluations: 0, workShare: 0 },
        shared: scoreOfBest(context),
        descentsLead: true,
      };
    },

    ask(frame, context, batch) {
      if (frame.stage === "enumeration") {
        const count = askEnumeration(context, batch, frame.enumerated);
        frame.enumerated += count;
        return count > 0;
      }
      while (!step(frame, context, batch));
      return true;
    },

    tell(frame, context, batch) {
      if (frame.asker === "ipm") tellMultistart(frame.multistart, context, batch);
      else if (frame.asker === "explorer") explorer.tell(frame.explorer as State, context, batch);
      else if (frame.ogm) ogm.tell(frame.ogm, context, batch);
    },
  };
}

/** Descents may run ahead in work only as far as the explorer's cheap evaluations can still make up. */
function canAffordDescent({ spent, evaluations, budget }: Context): boolean {
  return spent - evaluations <= 0.35 * (budget - evaluations);
}

function scoreOfBest({ archive }: Context): Score {
  const { value, infeasibility } = archive[0] ?? NO_SCORE;
  return { value, infeasibility };
}
