// An object's name holds its owner's, so no id can reach another owner's job. The names are part of the stored format.

import type { JobObject, Listed, OwnerObject, StudyObject } from "./contracts.ts";
import type { JobsEnv } from "./env.ts";
import type { Address } from "./ids.ts";

export function jobAt(env: JobsEnv, { owner, id }: Address): DurableObjectStub<JobObject> {
  return env.JOBS.getByName(`${owner}/${id}`);
}

export function studyAt(env: JobsEnv, { owner, id }: Address): DurableObjectStub<StudyObject> {
  return env.STUDIES.getByName(`${owner}/${id}`);
}

export function taskAt(env: JobsEnv, task: Listed): DurableObjectStub<JobObject> | DurableObjectStub<StudyObject> {
  return task.kind === "job" ? jobAt(env, task) : studyAt(env, task);
}

export function ownerNamed(env: JobsEnv, owner: string): DurableObjectStub<OwnerObject> {
  return env.OWNERS.getByName(owner);
}
