import type { Context } from "hono";
import { jobAt } from "../../jobs/address.ts";
import type { JobObject } from "../../jobs/contracts.ts";
import type { Reply } from "../../jobs/reply.ts";
import { IdParamsSchema } from "../../schema/job.ts";
import type { AppEnv } from "../env.ts";
import { addressOf, valueFrom } from "./objects.ts";

/** What every route of one job declares. */
export const ONE_JOB = { tags: ["Jobs"], params: IdParamsSchema };

export async function callJob<Value>(
  c: Context<AppEnv>,
  id: string,
  call: (job: DurableObjectStub<JobObject>) => Promise<Reply<Value>>,
): Promise<Value> {
  const address = await addressOf(c, "job", id);
  return valueFrom(() => call(jobAt(c.env, address)));
}
