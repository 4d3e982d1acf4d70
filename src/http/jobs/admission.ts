import type { Context } from "hono";
import type { Listed } from "../../jobs/contracts.ts";
import { digest, type Kind, newId } from "../../jobs/ids.ts";
import { canonicalJson } from "../../jobs/shared/exact-json.ts";
import { validate } from "../../schema/index.ts";
import { IdempotencyHeadersSchema } from "../../schema/job.ts";
import type { AppEnv } from "../env.ts";
import { checkInTurn } from "../in-turn.ts";
import { callOwner, requireWorkingDisk } from "./objects.ts";

export const LOCATION_HEADER = { Location: { description: "Where to read it.", schema: { type: "string" } } } as const;

export function idempotencyKey(c: Context<AppEnv>): string | undefined {
  const name = "Idempotency-Key";
  return validate(IdempotencyHeadersSchema, { [name]: c.req.header(name) })[name];
}

/** Takes a place on the owner's roster. A repeated request gets the address of the first. */
export async function admit(c: Context<AppEnv>, kind: Kind, request: unknown): Promise<Listed> {
  const owner = c.get("owner");
  const key = idempotencyKey(c);
  const idempotency =
    key === undefined ? null : { key, fingerprint: await digest(await checkInTurn(c, () => canonicalJson(request))) };
  await requireWorkingDisk(c);
  const task = { owner, id: await newId(owner), kind };
  return { ...task, id: await callOwner(c, (roster) => roster.admit(task, idempotency)) };
}
