// How routes reach the Durable Objects. The routes of studies share it.
import type { Context } from "hono";
import { taskAt } from "../../jobs/address.ts";
import type { Listed, OwnerObject } from "../../jobs/contracts.ts";
import { diskTrouble } from "../../jobs/disk.ts";
import { couldExist, type Kind } from "../../jobs/ids.ts";
import { erase, type Reach, reach, reachOwner, reportToOwner } from "../../jobs/reach.ts";
import { isRefusal, notFound, type Refused, type Reply, refuse } from "../../jobs/reply.ts";
import type { AppEnv } from "../env.ts";
import { ApiError } from "../errors.ts";
import { damageDetail } from "./damaged.ts";

const RETRY_SECONDS = 5;

function errorOf({ refusal: { code, detail, pointer } }: Refused): ApiError {
  const errors = pointer === undefined ? undefined : [{ pointer, detail }];
  const mayPass = code === "quota-exceeded" || code === "unavailable";
  const headers = mayPass ? { "Retry-After": String(RETRY_SECONDS) } : undefined;
  return new ApiError(code === "damaged" ? "wrong-state" : code, detail, { errors, headers });
}

/** The value of an object's reply. Throws its refusal. */
export function valueFrom<Value>(reply: Reply<Value>): Value {
  if ("refusal" in reply) throw errorOf(reply);
  return reply.value;
}

/** Throws a 503 that names the trouble. */
export async function requireWorkingDisk(c: Context<AppEnv>): Promise<void> {
  const trouble = await diskTrouble(c.env);
  if (trouble) throw errorOf(refuse("unavailable", trouble));
}

function reachOf(c: Context<AppEnv>): Reach {
  return { mayUseReserve: c.req.method !== "POST" };
}

export async function callOwner<Value>(
  c: Context<AppEnv>,
  call: (owner: DurableObjectStub<OwnerObject>) => Promise<Reply<Value>>,
): Promise<Value> {
  return valueFrom(await reachOwner(c.env, c.get("owner"), call, reachOf(c)));
}

/** Throws a 404 for an id that cannot be this owner's. */
export async function taskOf(c: Context<AppEnv>, kind: Kind, id: string): Promise<Listed> {
  const task = { owner: c.get("owner"), id, kind };
  if (!(await couldExist(task))) throw errorOf(notFound(kind));
  return task;
}

/**
 * Whether a task that was not found has lost its storage. A task leaves the roster before its storage goes, so one that
 * is empty while its owner knows it was not deleted. The owner is asked twice, as it may be created or deleted meanwhile.
 */
async function isLost(c: Context<AppEnv>, task: Listed): Promise<boolean> {
  const probe = async (owner: DurableObjectStub<OwnerObject>): Promise<Reply<boolean>> => ({
    value: (await owner.knows(task)) && !(await taskAt(c.env, task).check()) && (await owner.knows(task)),
  });
  const reply = await reachOwner(c.env, task.owner, probe);
  return "value" in reply && reply.value;
}

/** `call` has to make a new stub each time. */
export async function callTask<Value>(
  c: Context<AppEnv>,
  task: Listed,
  call: () => Promise<Reply<Value>>,
): Promise<Reply<Value>> {
  const reply = await reach(c.env, call, reachOf(c));
  const isDamaged = isRefusal(reply, "damaged") || (isRefusal(reply, "not-found") && (await isLost(c, task)));
  return isDamaged ? refuse("damaged", damageDetail(task.kind)) : reply;
}

/** As `callTask`, but a damaged task is shown as `damaged` describes it. */
export async function readTask<View>(
  c: Context<AppEnv>,
  task: Listed,
  read: () => Promise<Reply<View>>,
  damaged: (id: string) => View,
): Promise<Reply<View>> {
  const reply = await callTask(c, task, read);
  return isRefusal(reply, "damaged") ? { value: damaged(task.id) } : reply;
}

export async function deleteTask(c: Context<AppEnv>, task: Listed): Promise<void> {
  const reply = await callTask(c, task, () => taskAt(c.env, task).delete());
  if (!isRefusal(reply, "damaged")) return void valueFrom(reply);
  await erase(c.env, task);
  valueFrom(await reportToOwner(c.env, task, "gone"));
}
