import type { JobStatus } from "../../schema/job.ts";
import type { TrialResult, Trials } from "../../schema/trials.ts";
import { computeHere } from "../compute/lanes.ts";
import type { JobObject, Snapshot } from "../contracts.ts";
import { settingsOf } from "../env.ts";
import type { Address } from "../ids.ts";
import { reachOwner } from "../reach.ts";
import { notFound, type Refused, type Reply, refuse } from "../reply.ts";
import { newRecord, timesOf, type Watch } from "../shared/record.ts";
import { Executor } from "./executor.ts";
import { hasEnded, type JobRecord, type NewJob } from "./record.ts";
import { judgeResume, type Resume, rememberResume } from "./resumes.ts";
import { type Told, ToldValues } from "./told.ts";

/** How long `ask` waits for a solver that needs more than a slice to come up with trials. */
const ASK_WAIT_MS = 25_000;
/** A batch with more than this is handed out in parts, each once the one before has been told. */
const ASK_CHARACTERS = 2e6;
/** The most work that goes into the next trials before told values are committed. */
const WORK_WITH_TELL = 1e7;

/** One for each job. */
export class Job extends Executor implements JobObject {
  readonly #told = new ToldValues(this.store.sql);

  async create(
    address: Address,
    { problem, settings, maxEvaluations, external, study }: NewJob,
  ): Promise<Reply<Snapshot>> {
    if (this.store.read() === null) {
      const record = {
        ...newRecord(address),
        external,
        evaluations: 0,
        maxEvaluations,
        failure: null,
        strikes: 0,
        study,
      };
      this.store.create(record, Object.entries({ problem, settings }));
      this.arm(record);
      this.trusted = true;
      await this.#prepareTrials();
    }
    return this.read();
  }

  async read(watch?: Watch): Promise<Reply<Snapshot>> {
    const record = await this.watch(watch);
    if (record === null) return notFound("job");
    const { id, evaluations, maxEvaluations, failure, revision } = record;
    const status = record.status as JobStatus;
    const job = { id, status, ...timesOf(record), evaluations, maxEvaluations, result: this.run.result(), failure };
    return { value: { job, revision } };
  }

  async request(): Promise<Reply<string>> {
    return this.live() ? { value: this.run.request() } : notFound("job");
  }

  async stop(status: "paused" | "cancelled"): Promise<Reply<Snapshot>> {
    const record = this.live();
    if (record && record.status !== status) {
      if (hasEnded(record.status)) return refuse("wrong-state", `The job has already ended as ${record.status}.`);
      this.update(record, { status, strikes: 0 });
      this.run.forget();
    }
    return this.read();
  }

  override delete(): Promise<Reply<null>> {
    this.run.forget();
    return super.delete();
  }

  /** A study cancels or deletes one of its runs. A run that has become its owner's own job is left alone. */
  async dismiss(how: "cancel" | "delete"): Promise<Reply<null>> {
    if (this.store.read()?.study) await (how === "cancel" ? this.stop("cancelled") : this.delete());
    return { value: null };
  }

  async resume(resume: Resume): Promise<Reply<Snapshot>> {
    // A study has to hear how its run ended before the run goes on.
    await this.report();
    const refused = await this.serial.run(() => this.#resume(resume, false));
    if (refused) return refused;
    await this.#prepareTrials();
    return this.read();
  }

  async ask(): Promise<Reply<Trials>> {
    const record = await this.watch({ waitMs: this.live()?.external ? ASK_WAIT_MS : 0 });
    if (!record?.external) return notExternal(record);
    if (record.status === "paused") return refuse("wrong-state", "The job is paused. Resume it to get trials.");
    return { value: { trials: record.status === "waiting" ? this.#trials() : [], status: record.status as JobStatus } };
  }

  sift(results: Told[]): Reply<Told[]> {
    const record = this.live();
    if (!record?.external) return notExternal(record);
    return this.#told.newResults(results, () =>
      this.run.use((run) => ({
        ids: new Set(run.trials().map(({ id }) => id)),
        measuredConstraints: run.problem.measuredConstraints,
      })),
    );
  }

  async tell(results: Told[], asks = false): Promise<Reply<Snapshot>> {
    const checked = this.sift(results);
    if ("refusal" in checked) return checked;
    const record = this.live();
    if (record && checked.value.length > 0) {
      if (hasEnded(record.status)) return refuse("wrong-state", `The job has ended as ${record.status}.`);
      this.#take(record, checked.value, this.trusted && record.status !== "paused");
      await this.#prepareTrials();
    }
    const reply = await this.read();
    if (asks && "value" in reply && reply.value.job.status === "waiting") reply.value.job.trials = this.#trials();
    return reply;
  }

  #trials(): Trials["trials"] {
    const trials = this.run.use((run) => run.trials());
    return trials.slice(0, Math.ceil(ASK_CHARACTERS / JSON.stringify(trials[0] ?? null).length));
  }

  /** A commit costs more than most solvers' step to their next trials, so one serves for both if `advances`. */
  #take(record: JobRecord, results: TrialResult[], advances: boolean): void {
    try {
      this.run.use((run) => {
        for (const { id, value, constraints } of results) run.tell(id, value, constraints);
        if (advances) run.advance({ work: Math.min(WORK_WITH_TELL, settingsOf(this.env).sliceWork) });
        // A paused job keeps values that were already being computed, and stays paused.
        this.commit(record, run, record.status === "paused" ? { status: "paused" } : {}, () => this.#told.add(results));
      });
    } catch (error) {
      if (!advances) throw error;
      // The values are kept all the same, and a slice then meets the error and counts it.
      this.#take(record, results, false);
    }
  }

  /** A caller who evaluates is waiting for the next trials, so they are worked out now and not on the next alarm. */
  async #prepareTrials(): Promise<void> {
    if (this.live()?.external) await this.attemptSlice(computeHere);
  }

  async #resume(resume: Resume, admitted: boolean): Promise<Refused | null> {
    const record = this.live();
    if (record === null) return notFound("job");
    const verdict = judgeResume(this.store.sql, record, resume);
    if ("refusal" in verdict) return verdict;
    if (!verdict.value) return null;
    if (!admitted && record.status !== "waiting" && this.activity(record) !== "running") {
      if (record.study && record.reported !== "idle") {
        return refuse("wrong-state", "The job's study has not yet counted it. Try again in a moment.");
      }
      const { owner, id } = record;
      const reply = await reachOwner(this.env, owner, (roster) => roster.admit({ owner, id, kind: "job" }));
      // Other calls may have changed the job in the meantime, so it is judged again.
      return "refusal" in reply ? reply : this.#resume(resume, true);
    }
    // A study's run that goes on after its end is the owner's own job from then on.
    const changes: Partial<JobRecord> = admitted ? { study: null, reported: null } : {};
    this.run.use((run) => {
      if (resume.additionalEvaluations > 0) run.extend(resume.additionalEvaluations);
      this.commit(record, run, changes, () => rememberResume(this.store.sql, resume));
    });
    return null;
  }
}

function notExternal(record: JobRecord | null): Refused {
  if (record === null) return notFound("job");
  return refuse("wrong-state", 'This job evaluates its own objective. Only a problem of kind "external" has trials.');
}
