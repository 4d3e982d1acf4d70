import { DurableObject } from "cloudflare:workers";
import { taskAt } from "../address.ts";
import type { Listed, OwnerObject } from "../contracts.ts";
import { type JobsEnv, settingsOf } from "../env.ts";
import type { Address, Kind } from "../ids.ts";
import { reach } from "../reach.ts";
import { isRefusal, keyMismatch, type Refused, type Reply, refuse, valueOrThrow } from "../reply.ts";
import { Alarm, WATCH_MS } from "../shared/alarm.ts";
import { attemptEach } from "../shared/calls.ts";
import type { Activity } from "../shared/record.ts";
import { Store } from "../shared/store.ts";
import { studyAllowance } from "./quota.ts";
import { type Idempotency, OWNER_LAYOUT, Roster } from "./roster.ts";

const CHECKS_PER_ALARM = 60;

/** One for each owner: its listing, idempotency keys and quota, and the watchdog of whatever it has running. */
export class Owner extends DurableObject<JobsEnv> implements OwnerObject {
  readonly #store = new Store<{ owner: string }>(this.ctx.storage, OWNER_LAYOUT);
  readonly #roster = new Roster(this.ctx.storage.sql);
  readonly #alarm = new Alarm(this.ctx.storage);

  /** Reserves a place, and gives the id to use: that of the first request with the same key, if there was one. */
  admit(entry: Listed, idempotency: Idempotency | null = null): Reply<string> {
    return this.#change(entry.owner, () => {
      const first = idempotency && this.#roster.findKey(entry.kind, idempotency.key);
      if (first) return first.fingerprint === idempotency.fingerprint ? { value: first.id } : keyMismatch();
      const refused = this.#overQuota(entry);
      if (refused) return refused;
      this.#roster.put(entry, entry.kind === "job" ? 1 : 0);
      if (idempotency) this.#roster.setKey(entry.id, idempotency);
      return { value: entry.id };
    });
  }

  /** Gives a study the slots it may hold from now on: never fewer than it is using. */
  claim({ owner, id }: Address, using: number, wanted: number): number {
    return this.#change(owner, () => {
      const quota = settingsOf(this.env).maxRunningJobs;
      const allowed = studyAllowance(quota, this.#roster.useBeside(id, "job"), this.#roster.useBeside(id, "study"));
      const slots = Math.max(using, Math.min(wanted, allowed));
      this.#roster.put({ id, kind: "study" }, slots);
      return slots;
    });
  }

  report(entry: Listed, activity: Activity): void {
    this.#change(entry.owner, () => {
      if (activity === "gone") return this.#roster.remove(entry.id);
      if (activity === "idle") this.#roster.put(entry, null);
      else this.#roster.put(entry, entry.kind === "job" ? 1 : this.#roster.slotsOf(entry.id));
      this.#roster.confirm(entry.id);
    });
  }

  /** Whether the task has reported that it is stored, and not yet that it is gone. */
  knows(entry: Listed): boolean {
    return this.#store.read() !== null && this.#roster.isConfirmed(entry);
  }

  /** Newest first. */
  list(kind: Kind, before: number, size: number): { id: string; position: number }[] {
    return this.#store.read() ? this.#roster.page(kind, before, size) : [];
  }

  /** Checks each task that has been silent. That restarts one that stalled, and frees the place of one never created. */
  override async alarm(): Promise<void> {
    const owner = this.#store.read()?.owner;
    if (owner === undefined) return;
    await attemptEach(this.#roster.due(CHECKS_PER_ALARM), async ({ id, kind, running }) => {
      const again = Date.now() + WATCH_MS - 1;
      this.#roster.checkAt(id, again);
      const reply = await reach(this.env, async () => ({
        value: await taskAt(this.env, { owner, id, kind }).check(running === 1),
      }));
      const isDamaged = isRefusal(reply, "damaged");
      if ((!isDamaged && valueOrThrow(reply)) || !this.#roster.isUntouched(id, again)) return;
      // A task whose storage is damaged or lost stays listed, but gives up its place in the quota.
      if (isDamaged || (running && this.#roster.isConfirmed({ id, kind }))) this.#roster.put({ id, kind }, null);
      else this.#roster.remove(id);
    });
    this.#arm();
  }

  #overQuota({ id, kind }: Listed): Refused | null {
    const quota = settingsOf(this.env).maxRunningJobs;
    const studies = this.#roster.useBeside(id, "study");
    const used = kind === "job" ? this.#roster.useBeside(id, "job").slots + studies.slots : studies.running;
    if (used < quota) return null;
    const limit = kind === "job" ? "running jobs, the runs of your studies included" : "running studies";
    return refuse("quota-exceeded", `You are at your limit of ${quota} ${limit}. Wait for one to end, or stop one.`);
  }

  #change<Value>(owner: string, work: () => Value): Value {
    if (this.#store.read() === null) this.#store.create({ owner });
    const value = this.#store.atomically(work);
    this.#arm();
    return value;
  }

  #arm(): void {
    const time = this.#roster.nextCheck();
    if (time !== null) this.#alarm.set(time);
  }
}
