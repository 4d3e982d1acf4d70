import type { Run } from "../../run/index.ts";
import { ownerNamed, studyAt } from "../address.ts";
import { type JobsEnv, settingsOf } from "../env.ts";
import type { Activity } from "../shared/record.ts";
import { Task } from "../shared/task.ts";
import { outcomeOf } from "../study/outcome.ts";
import { hasEnded, JOB_LAYOUT, type JobRecord } from "./record.ts";
import { advanceSlice } from "./slice.ts";
import { progressOf, StoredRun } from "./stored-run.ts";
import { backOffMs, PIECES, STRIKE_LIMIT, STRIKES_FOR_AN_ERROR } from "./strikes.ts";
import { inTurn } from "./turns.ts";

/** The half of a job that no caller drives: it runs slices on alarms, commits each whole, and reports how it stands. */
export abstract class Executor extends Task<JobRecord> {
  protected override readonly kind = "job";
  protected readonly run = new StoredRun(this.store);
  /** This instance made the job or has ended a slice, so no slice can have taken the last one down. */
  protected trusted = false;
  #piecesLeft = 0;

  constructor(state: DurableObjectState, env: JobsEnv) {
    super(state, env, JOB_LAYOUT);
  }

  protected override async work(record: JobRecord): Promise<void> {
    if (record.status === "running") await inTurn(() => this.attemptSlice());
    else this.run.forget();
  }

  /** Returns the work units that it spent. */
  protected async attemptSlice(): Promise<number> {
    const record = this.live();
    if (record?.status !== "running") return 0;
    if (record.strikes >= STRIKE_LIMIT) {
      this.#fail(record, "It ran out of memory or time on every attempt.");
      return 0;
    }
    if (record.strikes > 0) this.#piecesLeft = PIECES;
    if (!this.trusted) {
      this.#strike(record, 1);
      await this.ctx.storage.sync();
    }
    const latest = this.live();
    return latest?.status === "running" ? this.#slice(latest) : 0;
  }

  protected override workDue({ status, strikes }: JobRecord): number | null {
    return status === "running" ? Date.now() + backOffMs(strikes) : null;
  }

  protected override activity({ status, study }: JobRecord): Activity {
    if (status === "deleted") return "gone";
    return (study ? !hasEnded(status) : status === "running") ? "running" : "idle";
  }

  protected override async deliver(record: JobRecord, activity: Activity): Promise<void> {
    const { owner, id, study } = record;
    if (study === null) await ownerNamed(this.env, owner).report({ owner, id, kind: "job" }, activity);
    else if (activity !== "running") {
      await studyAt(this.env, { owner, id: study.id }).settle(study.index, outcomeOf(record, this.run.result()));
    }
  }

  /** Stores the run as it is now, in one transaction with the record and whatever `alongside` writes. */
  protected commit(record: JobRecord, run: Run, changes: Partial<JobRecord> = {}, alongside?: () => void): JobRecord {
    return this.update(record, { ...progressOf(run), strikes: 0, ...changes }, () => {
      this.run.save(run);
      alongside?.();
    });
  }

  #slice(record: JobRecord): number {
    this.trusted = true;
    const work = settingsOf(this.env).sliceWork / (this.#piecesLeft-- > 0 ? PIECES : 1);
    try {
      return this.run.use((run) => {
        const spent = advanceSlice(run, work);
        this.commit(record, run);
        return spent;
      });
    } catch (error) {
      console.error(JSON.stringify({ event: "slice-failed", job: record.id, error: String(error) }));
      if (record.strikes + STRIKES_FOR_AN_ERROR < STRIKE_LIMIT) this.#strike(record, STRIKES_FOR_AN_ERROR);
      else this.#fail(record, error instanceof Error ? error.message : String(error));
      return work;
    }
  }

  #strike(record: JobRecord, count: number): void {
    const struck = { ...record, strikes: record.strikes + count };
    this.store.write(struck);
    this.arm(struck);
  }

  #fail(record: JobRecord, reason: string): void {
    const detail = `The job could not go on after ${record.evaluations} evaluations. ${reason}`;
    this.update(record, { status: "failed", failure: { code: "slice-failed", detail }, strikes: 0 });
  }
}
