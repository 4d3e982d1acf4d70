import type { StudyRow, StudyRun, StudyStatus, StudyView } from "../../schema/study.ts";
import type { StudyObject } from "../contracts.ts";
import type { Address } from "../ids.ts";
import { notFound, type Reply, refuse } from "../reply.ts";
import { newRecord, timesOf, type Watch } from "../shared/record.ts";
import { Coordinator } from "./coordinator.ts";
import type { Outcome } from "./outcome.ts";
import { cellCount, type NewStudy, placeOf, totalRuns } from "./record.ts";
import { describeCaveats, describeRow, describeRun } from "./views.ts";

/** One for each study. */
export class Study extends Coordinator implements StudyObject {
  /** Spares a poll from reading every run again. */
  #rows: (StudyRow | undefined)[] = [];

  async create(address: Address, { design, problems }: NewStudy): Promise<Reply<StudyView>> {
    if (this.store.read() === null) {
      const record = { ...newRecord(address), design, started: 0, completed: 0, failed: 0 };
      this.store.create(
        record,
        problems.map((problem, k) => [`problem/${k}`, problem]),
      );
      this.#rows = [];
      this.arm(record);
    }
    return this.read();
  }

  async read(watch?: Watch): Promise<Reply<StudyView>> {
    const record = await this.watch(watch);
    if (record === null) return notFound("study");
    const { id, design } = record;
    const rows = Array.from(
      { length: cellCount(design) },
      (_, cell) => this.#rows[cell] ?? describeRow(record, this.table, cell),
    );
    this.#rows = [...rows];
    const counts = { completedRuns: record.completed, failedRuns: record.failed, totalRuns: totalRuns(design) };
    return {
      value: {
        id,
        status: record.status as StudyStatus,
        ...timesOf(record),
        seed: design.seed,
        ...counts,
        rows,
        ...describeCaveats(rows),
      },
    };
  }

  runs(): Reply<StudyRun[]> {
    const record = this.live();
    return record ? { value: this.table.all().map((row) => describeRun(record, row)) } : notFound("study");
  }

  async cancel(): Promise<Reply<StudyView>> {
    const record = this.live();
    if (record?.status === "completed") return refuse("wrong-state", "The study has already completed.");
    if (record?.status === "running") {
      this.dueAt = 0;
      this.update(record, { status: "cancelled" });
      await this.work();
    }
    return this.read();
  }

  /** The runs that are going stop at once. Those of a large study that have ended are deleted on later alarms. */
  override async delete(): Promise<Reply<null>> {
    this.dueAt = 0;
    const reply = await super.delete();
    await this.work();
    await this.report();
    return reply;
  }

  /** A run's job says how it ended. It may say so twice, and is counted once. */
  override settle(number: number, outcome: Outcome): void {
    const record = this.store.read();
    if (record?.status !== "running" || !this.table.isGoing(number)) return;
    const { design } = record;
    const { cell, problem } = placeOf(design, number);
    const completed = record.completed + 1;
    const failed = record.failed + Number(outcome.failure !== null);
    this.#rows[cell] = undefined;
    this.dueAt = 0;
    this.update(record, { completed, failed, status: completed === totalRuns(design) ? "completed" : "running" }, () =>
      this.table.end(number, cell, design.problems[problem].sign, outcome),
    );
  }
}
