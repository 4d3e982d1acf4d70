import type { Context } from "hono";
import { studyAt } from "../../jobs/address.ts";
import type { Listed, StudyObject } from "../../jobs/contracts.ts";
import type { Reply } from "../../jobs/reply.ts";
import type { Watch } from "../../jobs/shared/record.ts";
import { IdParamsSchema } from "../../schema/job.ts";
import type { StudyView } from "../../schema/study.ts";
import type { AppEnv } from "../env.ts";
import { damagedStudy } from "../jobs/damaged.ts";
import { callTask, readTask, taskOf, valueFrom } from "../jobs/objects.ts";

/** What every route of one study declares. */
export const ONE_STUDY = { tags: ["Studies"], params: IdParamsSchema };

export async function callStudy<Value>(
  c: Context<AppEnv>,
  id: string,
  call: (study: DurableObjectStub<StudyObject>) => Promise<Reply<Value>>,
): Promise<Value> {
  const task = await taskOf(c, "study", id);
  return valueFrom(await callTask(c, task, () => call(studyAt(c.env, task))));
}

export function readStudy(c: Context<AppEnv>, task: Listed, watch?: Watch): Promise<Reply<StudyView>> {
  return readTask(c, task, () => studyAt(c.env, task).read(watch), damagedStudy);
}
