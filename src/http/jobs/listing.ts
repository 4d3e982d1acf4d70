import type { Context } from "hono";
import type { Listed } from "../../jobs/contracts.ts";
import type { Kind } from "../../jobs/ids.ts";
import { isRefusal, type Reply } from "../../jobs/reply.ts";
import { inGroups } from "../../jobs/shared/calls.ts";
import { InputError } from "../../model/input-error.ts";
import { DEFAULT_PAGE_SIZE, type PageQuery } from "../../schema/job.ts";
import { JOB_LIMITS } from "../../schema/job-limits.ts";
import type { AppEnv } from "../env.ts";
import { callOwner, valueFrom } from "./objects.ts";

/** A page ends early once it is this long, so that large results cannot fill the isolate's memory. */
const PAGE_CHARACTERS = 4e6;

function positionOf(pageToken = ""): number {
  if (pageToken === "") return Number.MAX_SAFE_INTEGER;
  const digits = /^p(\d{1,15})$/.exec(pageToken)?.[1];
  if (digits) return Number(digits);
  throw new InputError("invalid-request", "/pageToken", "This is not the nextPageToken of an earlier page.");
}

/** The roster gives the order; each item is then read from its own object, so none is stale. */
export async function listPage<Item>(
  c: Context<AppEnv>,
  kind: Kind,
  { pageSize: wanted = DEFAULT_PAGE_SIZE, pageToken }: PageQuery,
  read: (task: Listed) => Promise<Reply<Item>>,
): Promise<{ items: Item[]; nextPageToken: string | null }> {
  const owner = c.get("owner");
  const pageSize = Math.min(wanted, JOB_LIMITS.pageSize);
  const before = positionOf(pageToken);
  const entries = await callOwner(c, async (roster) => ({ value: await roster.list(kind, before, pageSize + 1) }));
  const items: Item[] = [];
  let seen = 0;
  let characters = 0;
  for (const group of inGroups(entries.slice(0, pageSize))) {
    const replies = await Promise.all(group.map(({ id }) => read({ owner, id, kind })));
    // An entry without an object is being created or deleted.
    const found = replies.filter((reply) => !isRefusal(reply, "not-found")).map(valueFrom);
    items.push(...found);
    seen += group.length;
    characters += JSON.stringify(found).length;
    if (characters > PAGE_CHARACTERS) break;
  }
  return { items, nextPageToken: seen < entries.length ? `p${entries[seen - 1].position}` : null };
}
