import type { Seed } from "../../math/random.ts";
import type { StudyStatus } from "../../schema/study.ts";
import type { AlgorithmName } from "../../solvers/algorithms.ts";
import type { TaskRecord } from "../shared/record.ts";
import type { Layout } from "../shared/store.ts";

/** The blobs are "problem/0" and so on, as JSON. A run's `checkAt` is null once it has ended. */
export const STUDY_LAYOUT: Layout = {
  // Format 1 kept no warnings, and only engine 0.1.0 was released with it.
  upgrades: [
    `ALTER TABLE runs ADD COLUMN engineVersion TEXT;
     ALTER TABLE runs ADD COLUMN warnings TEXT;
     UPDATE runs SET engineVersion = '0.1.0' WHERE value IS NOT NULL;`,
  ],
  tables: `
    CREATE TABLE runs (
      number INTEGER PRIMARY KEY, cell INTEGER NOT NULL, checkAt INTEGER,
      evaluations INTEGER, value REAL, error REAL, violation REAL, feasible INTEGER, failure TEXT,
      engineVersion TEXT, warnings TEXT);
    CREATE INDEX runsByCell ON runs (cell);
    CREATE INDEX runsGoing ON runs (checkAt) WHERE checkAt IS NOT NULL;
    CREATE TABLE bests (cell INTEGER PRIMARY KEY, number INTEGER NOT NULL, point TEXT NOT NULL);`,
};

export interface StudyProblem {
  description: string;
  /** -1 where it is maximised. */
  sign: 1 | -1;
  hasOptimum: boolean;
  maxEvaluations: number;
}

export interface Design {
  problems: StudyProblem[];
  algorithms: AlgorithmName[];
  runs: number;
  seed: Seed;
  /** Run r of every problem and algorithm has the seed firstSeed + r. */
  firstSeed: number;
}

export interface NewStudy {
  design: Design;
  /** Each ProblemSpec as JSON. */
  problems: string[];
}

export interface StudyRecord extends TaskRecord {
  status: StudyStatus | "deleted";
  design: Design;
  /** The runs numbered below this have been started. */
  started: number;
  completed: number;
  failed: number;
}

export function cellCount({ problems, algorithms }: Design): number {
  return problems.length * algorithms.length;
}

export function totalRuns(design: Design): number {
  return cellCount(design) * design.runs;
}

export interface Place {
  /** The row of the study: a problem with an algorithm. */
  cell: number;
  problem: number;
  algorithm: AlgorithmName;
  run: number;
  seed: number;
}

/** Runs are numbered across the rows first, so that every row fills in from the start. */
export function placeOf(design: Design, number: number): Place {
  const { algorithms, firstSeed } = design;
  const cell = number % cellCount(design);
  const run = Math.floor(number / cellCount(design));
  const problem = Math.floor(cell / algorithms.length);
  return { cell, problem, algorithm: algorithms[cell % algorithms.length], run, seed: firstSeed + run };
}
