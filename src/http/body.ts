import type { Context, MiddlewareHandler } from "hono";
import { joinBytes } from "../jobs/shared/bytes.ts";
import { within } from "../jobs/shared/calls.ts";
import { decodeJson, REQUEST_LIMITS } from "../schema/index.ts";
import { awaitRoom, SMALL_BYTES } from "./backlog.ts";
import type { AppEnv } from "./env.ts";
import { ApiError } from "./errors.ts";

const DRAIN_BYTES = 8 * REQUEST_LIMITS.bodyBytes;
const DRAIN_MS = 2_000;
const BLANKS = new TextEncoder().encode(" \t\r\n");

function tooLarge(): ApiError {
  return new ApiError("too-large", `The body is over the limit of ${REQUEST_LIMITS.bodyBytes} bytes.`);
}

/** Counts while reading, since a chunked body states no length. A large body is read only once there is room for it. */
async function readWithinLimits(c: Context<AppEnv>): Promise<Uint8Array> {
  const { body, headers } = c.req.raw;
  const most = Number(headers.get("Content-Length")) || REQUEST_LIMITS.bodyBytes;
  if (most > REQUEST_LIMITS.bodyBytes) throw tooLarge();
  const place = c.get("place");
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    length += chunk.length;
    if (length > REQUEST_LIMITS.bodyBytes) throw tooLarge();
    if (length > SMALL_BYTES && place.bytes === 0) await awaitRoom(c, most);
    chunks.push(chunk);
  }
  place.bytes = Math.min(place.bytes, length);
  return joinBytes(chunks);
}

export function readBody(c: Context<AppEnv>): Promise<Uint8Array> {
  return readWithinLimits(c).catch((error: unknown) => {
    throw error instanceof ApiError ? error : new ApiError("invalid-json", "The body broke off before its end.");
  });
}

/** The body as JSON, whatever its content type says: plain `curl -d` calls it a form. */
export function parseBody(bytes: Uint8Array, mayBeEmpty: boolean): unknown {
  if (!mayBeEmpty) return decodeJson(bytes);
  return bytes.every((byte) => BLANKS.includes(byte)) ? {} : (decodeJson(bytes) ?? {});
}

async function discard(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  for (let left = DRAIN_BYTES; left > 0; ) {
    const { done, value } = await reader.read();
    if (done) return;
    left -= value.length;
  }
}

/**
 * Throws away what is left of a body, within bounds. Many clients send it all before they read, and would see a
 * broken pipe instead of the answer.
 */
export const drainBody: MiddlewareHandler = async (c, next) => {
  await next();
  const { body } = c.req.raw;
  if (!body || body.locked) return;
  await within(
    DRAIN_MS,
    discard(body.getReader()).catch(() => null),
  );
};
