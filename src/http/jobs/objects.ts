// How routes reach the Durable Objects. The routes of studies share it.
import type { Context } from "hono";
import { type Address, couldExist, type Kind } from "../../jobs/ids.ts";
import { notFound, type Refused, type Reply } from "../../jobs/reply.ts";
import type { AppEnv } from "../env.ts";
import { ApiError } from "../errors.ts";

const RETRY_DELAYS_MS = [100, 500];
const QUOTA_RETRY_SECONDS = 5;

function errorOf({ refusal: { code, detail, pointer } }: Refused): ApiError {
  const errors = pointer === undefined ? undefined : [{ pointer, detail }];
  const headers = code === "quota-exceeded" ? { "Retry-After": String(QUOTA_RETRY_SECONDS) } : undefined;
  return new ApiError(code, detail, { errors, headers });
}

/** Repeats a call whose object was restarted under it, as by a deploy. `call` has to make a new stub each time. */
export async function retrying<Value>(call: () => Promise<Value>): Promise<Value> {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await call();
    } catch (error) {
      const { retryable, overloaded } = error as { retryable?: boolean; overloaded?: boolean };
      if (!retryable || overloaded) throw error;
      await scheduler.wait(delay);
    }
  }
  return call();
}

/** The value of an object's reply. Throws its refusal. */
export async function valueFrom<Value>(call: () => Promise<Reply<Value>>): Promise<Value> {
  const reply = await retrying(call);
  if ("refusal" in reply) throw errorOf(reply);
  return reply.value;
}

export async function addressOf(c: Context<AppEnv>, kind: Kind, id: string): Promise<Address> {
  const address = { owner: c.get("owner"), id };
  if (!(await couldExist(address))) throw errorOf(notFound(kind));
  return address;
}
