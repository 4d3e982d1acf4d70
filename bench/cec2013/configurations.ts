import type { RunSettings } from "../../src/run/index.ts";
import { ALGORITHM_NAMES, type AlgorithmName } from "../../src/solvers/algorithms.ts";

export interface Configuration {
  readonly name: string;
  readonly algorithm: AlgorithmName;
  readonly options?: RunSettings["options"];
  readonly centered?: boolean;
  /** Solve it as an `external` problem, with each upper bound this much above the one before. */
  readonly external?: { upperStep: number };
}

/** The paper does not state t0. A small one pulls every start to the centre of the box. */
const SMALL_T0 = { t0: 1e-4 };
export const PAPER_VARIANTS: readonly Configuration[] = [
  { name: "paper-small-t0", algorithm: "ipog-mvmo-paper", options: SMALL_T0 },
  { name: "paper-centered", algorithm: "ipog-mvmo-paper", centered: true },
  { name: "paper-centered-small-t0", algorithm: "ipog-mvmo-paper", options: SMALL_T0, centered: true },
];
export const ABLATIONS: readonly Configuration[] = [
  { name: "without-ipm", algorithm: "ipog-mvmo", options: { ipm: false } },
  { name: "without-ogm", algorithm: "ipog-mvmo", options: { ogm: false } },
];
/** The default as a caller's own code meets it: in the official cube, and in a box of unequal sides. */
export const OUTSIDE: readonly Configuration[] = [
  { name: "external", algorithm: "ipog-mvmo", external: { upperStep: 0 } },
  { name: "external-unequal-box", algorithm: "ipog-mvmo", external: { upperStep: 4 } },
];
export const CONFIGURATIONS: readonly Configuration[] = [
  ...ALGORITHM_NAMES.map((algorithm) => ({ name: algorithm, algorithm })),
  ...OUTSIDE,
  ...ABLATIONS,
  ...PAPER_VARIANTS,
];

/** The runs of each function, by dimension, unless --runs says otherwise. */
export const DEFAULT_RUNS: ReadonlyMap<number, number> = new Map([
  [10, 50],
  [30, 11],
  [50, 5],
]);
