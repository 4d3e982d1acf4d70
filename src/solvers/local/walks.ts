// Monotonic basin hopping: a walk hops from its minimum, descends, and moves on if it has arrived somewhere no worse.
// It ends when its hops have ceased to pay. Only exact gradients make so many descents affordable.
import { type Candidate, isBetter } from "../candidate.ts";
import { isClearlyBetter, type Outcome } from "../minimum.ts";
import { drawRegion, regionAround } from "../regions.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { type Attempt, attempt, startAttempt } from "./attempt.ts";
import { outcomeOf } from "./descent.ts";
import { HOP_KINDS } from "./hops.ts";

/** How often a walk begins at the best minimum, although an earlier one has ended there. */
const REVISIT_SHARE = 0.25;
/** How often the kind of hop is drawn evenly, rather than by its successes. */
const EXPLORING_SHARE = 0.5;
/** What is kept of each kind's successes when one more is counted. */
const SUCCESS_MEMORY = 0.95;
/** A walk ends after this many hops in a row have failed: enough for each variable to be tried by each kind of hop. */
const PATIENCE = { base: 10, perVariable: 8 };

interface Walk {
  home: Outcome | null;
  /** It began at a fresh point. Any other walk keeps to the best minimum, whoever finds that. */
  independent: boolean;
  attempt: Attempt;
  /** Hops since `home` last improved. */
  failures: number;
  /** For each kind of hop, a fading count of its successes in this walk and earlier ones. */
  successes: number[];
}

function patienceOf({ space }: Context): number {
  return PATIENCE.base + PATIENCE.perVariable * space.dimension;
}

/** A large formula affords few descents, which are better spent on fresh starts for as long as those agree. */
function seemsToHaveOneBasin({ space, minima }: Context): boolean {
  return (
    !space.integer.includes(1) && minima.filter(({ hits, infeasibility }) => hits > 0 && !infeasibility).length < 2
  );
}

function chooseHop(successes: readonly number[], { random }: Context): number {
  const total = successes.reduce((sum, value) => sum + value);
  if (total === 0 || random.uniform() < EXPLORING_SHARE) return random.below(successes.length);
  let left = random.uniform() * total;
  let kind = 0;
  for (; kind < successes.length - 1 && left > successes[kind]; kind++) left -= successes[kind];
  return kind;
}

function nextAttempt(context: Context, home: Candidate | null, successes: number[], last: Attempt | null): Attempt {
  if (!home) return startAttempt(context, drawRegion(context), null, null, last);
  return startAttempt(
    context,
    regionAround(context, home.x),
    { home, kind: chooseHop(successes, context) },
    home,
    last,
  );
}

function arrive(walk: Walk, context: Context, outcome: Outcome): void {
  const { home } = walk;
  const { hop } = walk.attempt;
  context.keep(outcome);
  const hasImproved = !home || isClearlyBetter(context.space, outcome, home);
  if (hasImproved || !isBetter(home, outcome)) walk.home = outcome;
  if (!hasImproved) return;
  walk.failures = 0;
  if (hop) walk.successes = walk.successes.map((count, kind) => SUCCESS_MEMORY * count + Number(kind === hop.kind));
}

export const walks: Part<Walk> = {
  role: "search",
  // Whatever descents can find has been found at convergence, and the global searches are the second opinion.
  weight: ({ hasConverged }) => (hasConverged ? 0.5 : 12),
  remembers: true,

  start(context, { basinChanged, last }) {
    const { space, random, minima } = context;
    if (!space.exactDerivatives || (space.sparseOnly && seemsToHaveOneBasin(context))) return null;
    const home = minima.length > 0 && (basinChanged || random.uniform() < REVISIT_SHARE) ? { ...minima[0] } : null;
    const successes = last?.successes ?? new Array<number>(HOP_KINDS).fill(0);
    const first = nextAttempt(context, home, successes, last?.attempt ?? null);
    return { home, independent: !home, attempt: first, failures: 0, successes };
  },

  ask(walk, context, batch) {
    while (!attempt.ask(walk.attempt, context, batch)) {
      const { stage, descent } = walk.attempt;
      walk.failures++;
      if (stage === "descend" && descent && Number.isFinite(descent.search.best.value)) {
        arrive(walk, context, outcomeOf(descent));
      }
      const [best] = context.minima;
      if (!walk.independent && walk.home && isClearlyBetter(context.space, best, walk.home)) {
        walk.home = { ...best };
        walk.failures = 0;
      }
      if (walk.failures > patienceOf(context)) {
        if (walk.independent && walk.home) context.keep({ ...walk.home, independent: true });
        return false;
      }
      walk.attempt = nextAttempt(context, walk.home, walk.successes, walk.attempt);
    }
    return true;
  },

  tell: (walk, context, batch) => attempt.tell(walk.attempt, context, batch),
};
