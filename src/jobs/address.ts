// An object's name holds its owner's, so no id can reach another owner's job. The names are part of the stored format.
import type { JobsEnv } from "./env.ts";
import type { Job, Owner, Study } from "./index.ts";

export type Kind = "job" | "study";

export interface Address {
  owner: string;
  id: string;
}

export function jobAt(env: JobsEnv, { owner, id }: Address): DurableObjectStub<Job> {
  return env.JOBS.getByName(`${owner}/${id}`);
}

export function studyAt(env: JobsEnv, { owner, id }: Address): DurableObjectStub<Study> {
  return env.STUDIES.getByName(`${owner}/${id}`);
}

export function ownerNamed(env: JobsEnv, owner: string): DurableObjectStub<Owner> {
  return env.OWNERS.getByName(owner);
}
