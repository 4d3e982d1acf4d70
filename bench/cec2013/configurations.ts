import type { RunSettings } from "../../src/run/index.ts";
import { ALGORITHM_NAMES, type AlgorithmName } from "../../src/solvers/algorithms.ts";

export interface Configuration {
  readonly name: string;
  readonly algorithm: AlgorithmName;
  readonly options?: RunSettings["options"];
  readonly centered?: boolean;
}

export const PAPER_CENTERED: Configuration = { name: "paper-centered", algorithm: "ipog-mvmo-paper", centered: true };
export const ABLATIONS: readonly Configuration[] = [
  { name: "without-ipm", algorithm: "ipog-mvmo", options: { ipm: false } },
  { name: "without-ogm", algorithm: "ipog-mvmo", options: { ogm: false } },
];
export const CONFIGURATIONS: readonly Configuration[] = [
  ...ALGORITHM_NAMES.map((algorithm) => ({ name: algorithm, algorithm })),
  ...ABLATIONS,
  PAPER_CENTERED,
];

/** The runs of each function, by dimension, unless --runs says otherwise. */
export const DEFAULT_RUNS: ReadonlyMap<number, number> = new Map([
  [10, 50],
  [30, 11],
  [50, 5],
]);
