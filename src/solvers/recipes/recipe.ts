import type { OptionSpecs, OptionValues } from "../options.ts";
import type { Part } from "../schedule/part.ts";
import { type Schedule, schedule } from "../schedule/scheduler.ts";
import type { Algorithm, Solver } from "../solver.ts";
import type { Space } from "../space.ts";

type Description<Specs extends OptionSpecs> = Omit<Algorithm<unknown, Specs>, "create" | keyof Solver<unknown>>;

/** An algorithm that is a list of parts under the scheduler. */
export function recipe<Specs extends OptionSpecs>({
  parts,
  ...description
}: Description<Specs> & { parts: readonly Part<unknown, OptionValues<Specs>>[] }): Algorithm<
  Schedule<OptionValues<Specs>>,
  Specs
> {
  return { ...description, ...schedule(parts) };
}

/** An algorithm's `overhead` where descents run beside a global search that has this overhead. */
export function withDescents({ exactDerivatives, dimension, cost }: Space, searchOverhead: number): number {
  if (exactDerivatives) return 2 * searchOverhead + cost.value + cost.gradient / 2 + 500;
  return searchOverhead + 0.2 * dimension * dimension + 20 * dimension;
}
