import { jobAt, ownerNamed } from "../address.ts";
import type { JobObject } from "../contracts.ts";
import { type JobsEnv, settingsOf } from "../env.ts";
import { runId } from "../ids.ts";
import { erase, reach, reportToOwner } from "../reach.ts";
import { isRefusal, valueOrThrow } from "../reply.ts";
import { RETRY_MS, WATCH_MS } from "../shared/alarm.ts";
import { attempt, attemptEach } from "../shared/calls.ts";
import type { Activity } from "../shared/record.ts";
import { Task } from "../shared/task.ts";
import { DAMAGED_RUN, type Outcome } from "./outcome.ts";
import { placeOf, STUDY_LAYOUT, type StudyRecord, totalRuns } from "./record.ts";
import { RunTable } from "./run-table.ts";

/** Far below the platform's limit on the calls of one invocation. */
const CALLS_PER_ALARM = 48;

/** The background half of a study: on alarms it starts, watches, cancels and deletes the runs' jobs. */
export abstract class Coordinator extends Task<StudyRecord> {
  protected override readonly kind = "study";
  protected readonly table = new RunTable(this.store.sql);
  /** When to work next. Whatever gives the study something to do sets it to 0. */
  protected dueAt = 0;

  constructor(state: DurableObjectState, env: JobsEnv) {
    super(state, env, STUDY_LAYOUT);
  }

  abstract settle(number: number, outcome: Outcome): void;

  /** One call at a time, so that no job is still being created when it is cancelled or deleted. */
  protected override work(): Promise<void> {
    return this.serial.run(async () => {
      const record = this.store.read();
      if (record === null) return;
      this.dueAt = Number.POSITIVE_INFINITY;
      const pause = record.status === "running" ? await this.#keepGoing(record) : await this.#windDown(record);
      this.dueAt = Math.min(this.dueAt, Date.now() + pause);
    });
  }

  protected override workDue(record: StudyRecord): number | null {
    return this.activity(record) === "running" ? Math.min(this.dueAt, Date.now() + WATCH_MS) : null;
  }

  /** A study that was stopped holds its slots until its jobs have stopped too. */
  protected override activity({ status }: StudyRecord): Activity {
    if (status === "deleted") return this.table.first(1).length > 0 ? "running" : "gone";
    return status === "running" || this.table.going().length > 0 ? "running" : "idle";
  }

  protected override async deliver({ owner, id }: StudyRecord, activity: Activity): Promise<void> {
    valueOrThrow(await reportToOwner(this.env, { owner, id, kind: "study" }, activity));
  }

  /** Returns how long the study may then rest. */
  async #keepGoing(record: StudyRecord): Promise<number> {
    const claimed = await attempt(() => this.#addRuns(record));
    const due = this.table.going(Date.now());
    const started = await attemptEach(due.slice(0, CALLS_PER_ALARM), (number) => this.#ensureJob(record, number));
    if (!claimed || !started || this.table.going().length === 0) return RETRY_MS;
    return due.length > CALLS_PER_ALARM ? 0 : WATCH_MS;
  }

  /** A run is written down before its job is created, so a crash can repeat the creation but not forget the run. */
  async #addRuns({ owner, id, design, started }: StudyRecord): Promise<void> {
    const using = this.table.going().length;
    const wanted = Math.min(settingsOf(this.env).studyParallelRuns, using + totalRuns(design) - started);
    const slots = await ownerNamed(this.env, owner).claim({ owner, id }, using, wanted);
    const latest = this.store.read();
    if (latest?.status !== "running" || slots === using) return;
    const end = started + slots - using;
    this.store.atomically(() => {
      for (let number = started; number < end; number++) this.table.add(number, placeOf(design, number).cell);
      this.store.write({ ...latest, started: end });
    });
  }

  /** Creating a job that exists restarts its alarms if they have stalled, and makes it report if it has ended. */
  async #ensureJob(record: StudyRecord, number: number): Promise<void> {
    if (this.store.read()?.status !== "running" || !this.table.isGoing(number)) return;
    const { owner, id, design } = record;
    const { problem, algorithm, seed } = placeOf(design, number);
    const { maxEvaluations } = design.problems[problem];
    const job = {
      problem: this.store.readText(`problem/${problem}`),
      settings: JSON.stringify({ algorithm, seed, maxEvaluations }),
      maxEvaluations,
      external: false,
      study: { id, index: number },
    };
    const reply = await reach(this.env, () => this.#job(record, number).create({ owner, id: runId(id, number) }, job));
    if (isRefusal(reply, "damaged")) this.settle(number, DAMAGED_RUN);
    else if (isRefusal(reply, "unavailable")) valueOrThrow(reply);
    this.table.checkAt(number, Date.now() + WATCH_MS);
  }

  async #windDown(record: StudyRecord): Promise<number> {
    const going = this.table.going().slice(0, CALLS_PER_ALARM);
    const deleting = record.status === "deleted";
    const numbers = deleting && going.length === 0 ? this.table.first(CALLS_PER_ALARM) : going;
    const succeeded = await attemptEach(numbers, async (number) => {
      await this.#dismiss(record, number, deleting ? "delete" : "cancel");
      if (deleting) this.table.remove(number);
      else this.table.checkAt(number, null);
    });
    return succeeded ? 0 : RETRY_MS;
  }

  async #dismiss(record: StudyRecord, number: number, how: "cancel" | "delete"): Promise<void> {
    const reply = await reach(this.env, () => this.#job(record, number).dismiss(how), { mayUseReserve: true });
    if (!isRefusal(reply, "damaged")) valueOrThrow(reply);
    else if (how === "delete") {
      const run = { owner: record.owner, id: runId(record.id, number), kind: "job" } as const;
      // A damaged job cannot say whether it has become its owner's own, but the roster can.
      if (!(await ownerNamed(this.env, run.owner).knows(run))) await erase(this.env, run);
    }
  }

  #job({ owner, id }: StudyRecord, number: number): DurableObjectStub<JobObject> {
    return jobAt(this.env, { owner, id: runId(id, number) });
  }
}
