// How a call reaches an object that may be restarting, damaged or on a full disk.

import { ownerNamed, taskAt } from "./address.ts";
import type { Listed, OwnerObject } from "./contracts.ts";
import { diskTrouble, drawOnReserve, removeFiles } from "./disk.ts";
import type { JobsEnv } from "./env.ts";
import { type Reply, refuse } from "./reply.ts";
import { showsDamage, showsDiskTrouble, showsFailedOpen } from "./shared/damage.ts";
import type { Activity } from "./shared/record.ts";

const RETRY_DELAYS_MS = [100, 500];

export interface Reach {
  /** Reads and deletions may use the disk's reserve, because they are how a user frees a full disk. */
  mayUseReserve?: boolean;
}

/**
 * Repeats a call whose object was restarted under it, as by a deploy, and turns a fault of storage into a refusal.
 * `call` has to make a new stub each time.
 */
export async function reach<Value>(
  env: JobsEnv,
  call: () => Promise<Reply<Value>>,
  { mayUseReserve = false }: Reach = {},
): Promise<Reply<Value>> {
  for (let tries = 0; ; tries++) {
    try {
      return await call();
    } catch (error) {
      const trouble = await diskTrouble(env);
      const delay = RETRY_DELAYS_MS[tries];
      if (trouble) {
        if (delay && mayUseReserve && (await drawOnReserve(env))) continue;
        return refuse("unavailable", trouble);
      }
      const { retryable, overloaded } = error as { retryable?: boolean; overloaded?: boolean };
      // A file that a healthy disk will not open twice running is damaged.
      const failedOpen = env.DISK !== undefined && showsFailedOpen(error);
      if (showsDamage(error) || (failedOpen && tries > 0)) return refuse("damaged", (error as Error).message);
      if (showsDiskTrouble(error) && !delay)
        return refuse("unavailable", `Storage failed: ${(error as Error).message}`);
      if (!delay || overloaded || !(retryable || failedOpen || showsDiskTrouble(error))) throw error;
      await scheduler.wait(delay);
    }
  }
}

/** An owner's object holds no results, so its damage is reported as unavailable storage and not as a failed job. */
export async function reachOwner<Value>(
  env: JobsEnv,
  owner: string,
  call: (stub: DurableObjectStub<OwnerObject>) => Promise<Reply<Value>>,
  options?: Reach,
): Promise<Reply<Value>> {
  const reply = await reach(env, () => call(ownerNamed(env, owner)), options);
  if (!("refusal" in reply) || reply.refusal.code !== "damaged") return reply;
  const file = `do/ipog-Owner/${env.OWNERS.idFromName(owner)}.sqlite`;
  const mend = `The operator can stop the server, remove ${file} from its state folder, and start it with --repair.`;
  return refuse("unavailable", `Your list of jobs is damaged; the jobs themselves can still be read. ${mend}`);
}

/** A deletion frees its space only once it has been reported, so that report may use the reserve. */
export function reportToOwner(env: JobsEnv, task: Listed, activity: Activity): Promise<Reply<void>> {
  const report = async (owner: DurableObjectStub<OwnerObject>) => ({ value: await owner.report(task, activity) });
  return reachOwner(env, task.owner, report, { mayUseReserve: activity === "gone" });
}

/** Removes whatever is left of a damaged job or study. */
export async function erase(env: JobsEnv, task: Listed): Promise<void> {
  const stub = taskAt(env, task);
  await stub.erase().catch(() => removeFiles(env, stub.id));
}
