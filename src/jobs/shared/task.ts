// A task is a job or a study. Each task is the only source of truth about itself, and its owner's roster is a copy.
// A change is stored first and then reported until it is acknowledged, so a crash between the two loses nothing.
import { DurableObject } from "cloudflare:workers";
import type { JobsEnv } from "../env.ts";
import type { Kind } from "../ids.ts";
import { notFound, type Reply } from "../reply.ts";
import { Alarm, RETRY_MS } from "./alarm.ts";
import { attempt } from "./calls.ts";
import { type Activity, RETENTION_MS, type TaskRecord, type Watch } from "./record.ts";
import { Serial } from "./serial.ts";
import { type Layout, Store } from "./store.ts";
import { Waiters } from "./waiters.ts";

export abstract class Task<Stored extends TaskRecord> extends DurableObject<JobsEnv> {
  protected abstract readonly kind: Kind;
  protected readonly store: Store<Stored>;
  /** Keeps the messages to the roster in order. */
  protected readonly serial = new Serial();
  readonly #alarm: Alarm;
  readonly #waiters = new Waiters();

  constructor(state: DurableObjectState, env: JobsEnv, layout: Layout) {
    super(state, env);
    this.store = new Store(state.storage, layout);
    this.#alarm = new Alarm(state.storage);
  }

  /** Does the next piece of work, if there is any. */
  protected abstract work(record: Stored): Promise<void>;
  /** When `work` is next due; null if it has none. */
  protected abstract workDue(record: Stored): number | null;
  protected abstract activity(record: Stored): Activity;
  protected abstract deliver(record: Stored, activity: Activity): Promise<void>;

  override alarm(): Promise<void> {
    return this.#alarm.handle(async () => {
      const record = this.#current();
      if (record === null) return null;
      await this.work(record);
      await this.report();
      const latest = this.store.read();
      return latest && this.#due(latest);
    });
  }

  /** Whether this still exists. It restarts stalled alarms, and reports afresh unless the roster rightly has it running. */
  async check(listedAsRunning = false): Promise<boolean> {
    const record = this.store.read();
    if (record === null) return false;
    if (!listedAsRunning || this.activity(record) !== "running") this.store.write({ ...record, reported: null });
    await this.#alarm.heal(this.#due(record));
    await this.report();
    return true;
  }

  async delete(): Promise<Reply<null>> {
    const record = this.live();
    if (record) this.#markDeleted(record);
    await this.report();
    return record ? { value: null } : notFound(this.kind);
  }

  /** Deletes the storage without reading it. */
  erase(): Promise<void> {
    return this.ctx.storage.deleteAll();
  }

  /** The record, unless there is none or it is deleted or has expired. */
  protected live(): Stored | null {
    const record = this.#current();
    return record?.status === "deleted" ? null : record;
  }

  /** Stores a change that callers can see, with whatever `alongside` writes. */
  protected update(record: Stored, changes: Partial<Stored>, alongside?: () => void): Stored {
    const next = { ...record, ...changes, updatedAt: Date.now(), revision: record.revision + 1 };
    this.store.atomically(() => {
      alongside?.();
      this.store.write(next);
    });
    this.arm(next);
    this.#waiters.changed();
    return next;
  }

  protected arm(record: Stored): void {
    this.#alarm.set(this.#due(record));
  }

  /** The record once the wait is over. A stalled chain of alarms is restarted on the way. */
  protected async watch({ waitMs, after }: Watch = { waitMs: 0 }): Promise<Stored | null> {
    const record = this.live();
    if (record === null) return null;
    await this.#alarm.heal(this.#due(record));
    await this.#waiters.until(() => {
      const now = this.store.read();
      return now === null || (after === undefined ? now.status !== "running" : now.revision > after);
    }, waitMs);
    // Its owner must know a task that a caller has seen, and have freed the place of one that was seen to stop.
    const latest = this.store.read();
    if (latest?.status !== "running" || latest.reported === null) await this.report();
    return this.live();
  }

  protected report(): Promise<void> {
    return this.serial.run(async () => {
      const record = this.store.read();
      if (record === null) return;
      const activity = this.activity(record);
      if (activity === record.reported || !(await attempt(() => this.deliver(record, activity)))) return;
      const latest = this.store.read();
      if (activity === "gone") await this.ctx.storage.deleteAll();
      else if (latest) this.store.write({ ...latest, reported: activity });
    });
  }

  #current(): Stored | null {
    const record = this.store.read();
    if (record === null || record.status === "running" || record.status === "deleted") return record;
    return Date.now() < record.updatedAt + RETENTION_MS ? record : this.#markDeleted(record);
  }

  #markDeleted(record: Stored): Stored {
    return this.update(record, { status: "deleted" } as Partial<Stored>, () => this.store.dropBlobs());
  }

  #due(record: Stored): number {
    const reported = this.activity(record) === record.reported;
    return this.workDue(record) ?? (reported ? record.updatedAt + RETENTION_MS : Date.now() + RETRY_MS);
  }
}
