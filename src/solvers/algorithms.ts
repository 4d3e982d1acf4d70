import { withEqualityRepair } from "./global/repair/index.ts";
import type { OptionValues } from "./options.ts";
import { auto } from "./recipes/auto.ts";
import { cmaEs } from "./recipes/cma-es.ts";
import { exactOnly } from "./recipes/exact-only.ts";
import { ipogMvmo } from "./recipes/ipog-mvmo.ts";
import { lShade } from "./recipes/l-shade.ts";
import { isLargeFormula, largeFormulas } from "./recipes/large-formulas.ts";
import { mvmo } from "./recipes/mvmo.ts";
import { ipogMvmoPaper } from "./recipes/paper/index.ts";
import type { Algorithm } from "./solver.ts";
import type { Space } from "./space.ts";

export const ALGORITHM_NAMES = ["ipog-mvmo", "ipog-mvmo-paper", "mvmo", "cma-es", "l-shade", "auto"] as const;
export type AlgorithmName = (typeof ALGORITHM_NAMES)[number];
export const DEFAULT_ALGORITHM: AlgorithmName = "ipog-mvmo";

export const ALGORITHMS: Readonly<Record<AlgorithmName, Algorithm>> = {
  "ipog-mvmo": withEqualityRepair(ipogMvmo),
  "ipog-mvmo-paper": withEqualityRepair(ipogMvmoPaper),
  mvmo: withEqualityRepair(mvmo),
  "cma-es": withEqualityRepair(cmaEs),
  "l-shade": withEqualityRepair(lShade),
  auto: withEqualityRepair(auto),
};

/** What runs under an algorithm's name on this problem. */
export function algorithmFor(space: Space, name: AlgorithmName, options: Partial<OptionValues>): Algorithm {
  if (space.exactOnly) return exactOnly;
  return leadsWithDescents(name, options) && isLargeFormula(space) ? largeFormulas : ALGORITHMS[name];
}

export function leadsWithDescents(name: AlgorithmName, { ipm }: Partial<OptionValues>): boolean {
  return name === "auto" || (name === "ipog-mvmo" && ipm !== false);
}
