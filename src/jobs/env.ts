import type { ComputeService, JobObject, OwnerObject, StudyObject } from "./contracts.ts";

export interface JobsEnv {
  JOBS: DurableObjectNamespace<JobObject>;
  OWNERS: DurableObjectNamespace<OwnerObject>;
  STUDIES: DurableObjectNamespace<StudyObject>;
  /** Only under `ipog serve`: its compute processes, numbered from 0, and the service that looks after its disk. */
  [name: `COMPUTE_${number}`]: Service<ComputeService> | undefined;
  DISK?: Fetcher;
  /** The work units of one slice of a job. */
  JOB_SLICE_WORK?: string | number;
  /** The jobs that one owner may have running at once, its studies' runs among them. */
  MAX_RUNNING_JOBS?: string | number;
  /** The runs that one study has going at once. */
  STUDY_PARALLEL_RUNS?: string | number;
}

export interface JobSettings {
  sliceWork: number;
  maxRunningJobs: number;
  studyParallelRuns: number;
}

/** A value that is not a positive number counts as absent, so that a slip in a deployment strands no job. */
function positive(value: string | number | undefined, fallback: number): number {
  const number = Math.floor(Number(value));
  return Number.isFinite(number) && number > 0 ? number : fallback;
}

export function settingsOf(env: JobsEnv): JobSettings {
  return {
    sliceWork: positive(env.JOB_SLICE_WORK, 1e8),
    maxRunningJobs: positive(env.MAX_RUNNING_JOBS, 64),
    studyParallelRuns: positive(env.STUDY_PARALLEL_RUNS, 32),
  };
}
