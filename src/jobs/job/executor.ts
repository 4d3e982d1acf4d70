import type { Run } from "../../run/index.ts";
import { studyAt } from "../address.ts";
import { computeOnLane, laneTurns, type SliceRequest } from "../compute/lanes.ts";
import { type RunState, type SliceOutcome, stateOf } from "../compute/slice.ts";
import { diskTrouble } from "../disk.ts";
import { type JobsEnv, settingsOf } from "../env.ts";
import { reach, reportToOwner } from "../reach.ts";
import { isRefusal, valueOrThrow } from "../reply.ts";
import { RETRY_MS } from "../shared/alarm.ts";
import { showsDiskTrouble } from "../shared/damage.ts";
import type { Activity } from "../shared/record.ts";
import { Task } from "../shared/task.ts";
import { outcomeOf } from "../study/outcome.ts";
import { hasEnded, JOB_LAYOUT, type JobRecord } from "./record.ts";
import { StoredRun } from "./stored-run.ts";
import { backOffMs, PIECES, STRIKE_LIMIT, STRIKES_FOR_AN_ERROR } from "./strikes.ts";

type Computer = (request: SliceRequest) => Promise<SliceOutcome>;

/** The background half of a job: on each alarm it computes and commits one slice, and reports if it has stopped. */
export abstract class Executor extends Task<JobRecord> {
  protected override readonly kind = "job";
  protected readonly run = new StoredRun(this.store);
  /** False from a restart until the next slice begins, because a slice may have caused the restart; see strikes.ts. */
  protected trusted = false;
  #piecesLeft = 0;

  constructor(state: DurableObjectState, env: JobsEnv) {
    super(state, env, JOB_LAYOUT);
  }

  protected override async work(record: JobRecord): Promise<void> {
    if (record.status !== "running") return this.run.forget();
    // A failed write restarts the object. While the disk is the cause, the job waits and collects no strikes.
    if (!this.trusted && (await diskTrouble(this.env))) return scheduler.wait(RETRY_MS);
    await laneTurns(this.env).take({ owner: record.owner, queue: "jobs", lane: this.run.lane }, async (turn) => {
      this.run.lane = turn.lane;
      turn.work = await this.attemptSlice((request) => computeOnLane(this.env, turn.lane, request));
    });
  }

  /** Returns the work units that it spent. */
  protected async attemptSlice(compute: Computer): Promise<number> {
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
    return latest?.status === "running" ? this.#slice(latest, compute) : 0;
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
    if (study === null) valueOrThrow(await reportToOwner(this.env, { owner, id, kind: "job" }, activity));
    else if (activity !== "running") {
      const outcome = outcomeOf(record, this.run.result());
      const settle = async () => ({
        value: await studyAt(this.env, { owner, id: study.id }).settle(study.index, outcome),
      });
      const reply = await reach(this.env, settle, { mayUseReserve: activity === "gone" });
      // A damaged study will never listen, and must not keep its runs from being resumed or deleted.
      if (!isRefusal(reply, "damaged")) valueOrThrow(reply);
    }
  }

  /** Stores the run as it is now, in one transaction with the record and whatever `alongside` writes. */
  protected commit(record: JobRecord, run: Run, changes: Partial<JobRecord> = {}, alongside?: () => void): JobRecord {
    return this.#save(record, stateOf(run, this.run.handle, "job"), changes, alongside);
  }

  #save(record: JobRecord, state: RunState, changes: Partial<JobRecord> = {}, alongside?: () => void): JobRecord {
    return this.update(record, { ...state.progress, strikes: 0, ...changes }, () => {
      this.run.save(state);
      alongside?.();
    });
  }

  async #slice({ owner, id, revision }: JobRecord, compute: Computer): Promise<number> {
    this.trusted = true;
    const work = settingsOf(this.env).sliceWork / (this.#piecesLeft-- > 0 ? PIECES : 1);
    // A pause, a deletion or another slice may come while this one is computed. It is then thrown away.
    const unchanged = (): JobRecord | null => {
      const latest = this.live();
      return latest?.revision === revision ? latest : null;
    };
    try {
      const order = { handle: this.run.handle, work, scope: "job" } as const;
      const outcome = await compute({ owner, order, load: () => this.run.load() });
      const record = unchanged();
      if (record) this.#save(record, outcome);
      return outcome.work;
    } catch (error) {
      this.run.forget();
      const record = unchanged();
      if (record === null) return work;
      console.error(JSON.stringify({ event: "slice-failed", job: id, error: String(error) }));
      if (showsDiskTrouble(error)) this.trusted = false;
      else if (record.strikes + STRIKES_FOR_AN_ERROR < STRIKE_LIMIT) this.#strike(record, STRIKES_FOR_AN_ERROR);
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
