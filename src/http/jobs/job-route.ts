import type { Context } from "hono";
import { jobAt } from "../../jobs/address.ts";
import type { JobObject, Listed, Snapshot } from "../../jobs/contracts.ts";
import type { Reply } from "../../jobs/reply.ts";
import type { Watch } from "../../jobs/shared/record.ts";
import { IdParamsSchema } from "../../schema/job.ts";
import type { AppEnv } from "../env.ts";
import { damagedJob } from "./damaged.ts";
import { callTask, readTask, taskOf, valueFrom } from "./objects.ts";

/** What every route of one job declares. */
export const ONE_JOB = { tags: ["Jobs"], params: IdParamsSchema };

export async function callJob<Value>(
  c: Context<AppEnv>,
  id: string,
  call: (job: DurableObjectStub<JobObject>) => Promise<Reply<Value>>,
): Promise<Value> {
  const task = await taskOf(c, "job", id);
  return valueFrom(await callTask(c, task, () => call(jobAt(c.env, task))));
}

export function readJob(c: Context<AppEnv>, task: Listed, watch?: Watch): Promise<Reply<Snapshot>> {
  return readTask(c, task, () => jobAt(c.env, task).read(watch), damagedJob);
}
