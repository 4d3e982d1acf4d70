// The calls that each class of Durable Object takes. The objects call one another through these interfaces, so none
// imports another. Every call is safe to repeat.

import type { JobView } from "../schema/job.ts";
import type { StudyRun, StudyView } from "../schema/study.ts";
import type { Trials } from "../schema/trials.ts";
import type { SavedRun } from "./compute/live-runs.ts";
import type { SliceOrder, SliceOutcome } from "./compute/slice.ts";
import type { Address, Kind } from "./ids.ts";
import type { NewJob } from "./job/record.ts";
import type { Resume } from "./job/resumes.ts";
import type { Told } from "./job/told.ts";
import type { Idempotency } from "./owner/roster.ts";
import type { Reply } from "./reply.ts";
import type { Activity, Watch } from "./shared/record.ts";
import type { Outcome } from "./study/outcome.ts";
import type { NewStudy } from "./study/record.ts";

export interface Snapshot {
  job: JobView;
  revision: number;
}

export type Listed = Address & { kind: Kind };

export interface TaskObject extends Rpc.DurableObjectBranded {
  check(listedAsRunning?: boolean): Promise<boolean>;
  delete(): Promise<Reply<null>>;
  erase(): Promise<void>;
}

export interface JobObject extends TaskObject {
  create(address: Address, job: NewJob): Promise<Reply<Snapshot>>;
  read(watch?: Watch): Promise<Reply<Snapshot>>;
  request(): Promise<Reply<string>>;
  stop(status: "paused" | "cancelled"): Promise<Reply<Snapshot>>;
  resume(resume: Resume): Promise<Reply<Snapshot>>;
  dismiss(how: "cancel" | "delete"): Promise<Reply<null>>;
  ask(): Promise<Reply<Trials>>;
  /** Checks results as `tell` does, and gives those that are new. It stores nothing. */
  sift(results: Told[]): Reply<Told[]>;
  /** With `asks`, a job that is then waiting comes with its trials. */
  tell(results: Told[], asks?: boolean): Promise<Reply<Snapshot>>;
}

export interface StudyObject extends TaskObject {
  create(address: Address, study: NewStudy): Promise<Reply<StudyView>>;
  read(watch?: Watch): Promise<Reply<StudyView>>;
  runs(): Reply<StudyRun[]>;
  cancel(): Promise<Reply<StudyView>>;
  settle(number: number, outcome: Outcome): void;
}

export interface OwnerObject extends Rpc.DurableObjectBranded {
  admit(entry: Listed, idempotency?: Idempotency | null): Reply<string>;
  claim(study: Address, using: number, wanted: number): number;
  report(entry: Listed, activity: Activity): void;
  knows(entry: Listed): boolean;
  list(kind: Kind, before: number, size: number): { id: string; position: number }[];
}

export interface ComputeService extends Rpc.WorkerEntrypointBranded {
  /** Null if the run is not in that process's memory and `saved` was left out. */
  slice(order: SliceOrder, saved?: SavedRun): Promise<SliceOutcome | null>;
}
