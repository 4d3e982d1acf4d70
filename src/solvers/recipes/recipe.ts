import { repeatsOfBestDraws } from "../noise/final-repeats.ts";
import type { OptionSpecs, OptionValues } from "../options.ts";
import type { Part } from "../schedule/part.ts";
import { type Schedule, schedule } from "../schedule/scheduler.ts";
import type { Algorithm, Context, Solver } from "../solver.ts";
import type { Space } from "../space.ts";

type Description<Specs extends OptionSpecs> = Omit<Algorithm<unknown, Specs>, "create" | keyof Solver<unknown>>;

interface Parts<Options> {
  parts: readonly Part<unknown, Options>[];
  /** Those that take their place where one point gives different values. */
  noisyParts?: readonly Part<unknown, Options>[];
}

/** An algorithm that is a list of parts under the scheduler. */
export function recipe<Specs extends OptionSpecs>({
  parts,
  noisyParts = [repeatsOfBestDraws, ...parts],
  ...description
}: Description<Specs> & Parts<OptionValues<Specs>>): Algorithm<Schedule<OptionValues<Specs>>, Specs> {
  const [exact, noisy] = [schedule(parts), schedule(noisyParts)];
  // A run that comes upon noise begins a new solver, so each state only ever meets one of the two.
  const schedulerFor = (context: Context): typeof exact => (context.noisy ? noisy : exact);
  return {
    ...description,
    create: (context, options, starts) => schedulerFor(context).create(context, options, starts),
    ask: (state, context, batch) => schedulerFor(context).ask(state, context, batch),
    tell: (state, context, batch) => schedulerFor(context).tell(state, context, batch),
  };
}

/** An algorithm's `overhead` where descents run beside a global search that has this overhead. */
export function withDescents({ exactDerivatives, dimension, cost }: Space, searchOverhead: number): number {
  if (exactDerivatives) return 2 * searchOverhead + cost.value + cost.gradient / 2 + 500;
  return searchOverhead + 0.2 * dimension * dimension + 20 * dimension;
}
