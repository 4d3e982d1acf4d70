import { auto } from "./auto/index.ts";
import { cmaEs } from "./cma-es/index.ts";
import { ipogMvmo } from "./ipog-mvmo/index.ts";
import { ipogMvmoPaper } from "./ipog-mvmo-paper/index.ts";
import { lShade } from "./l-shade/index.ts";
import { mvmo } from "./mvmo/index.ts";
import { withEqualityRepair } from "./repair/index.ts";
import type { Algorithm } from "./solver.ts";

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
