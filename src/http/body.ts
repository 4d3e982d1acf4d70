import type { MiddlewareHandler } from "hono";
import { joinBytes } from "../jobs/shared/bytes.ts";
import { decodeJson, REQUEST_LIMITS } from "../schema/index.ts";
import { ApiError } from "./errors.ts";

const DRAIN_BYTES = 8 * REQUEST_LIMITS.bodyBytes;
const DRAIN_MS = 2_000;
const BLANKS = new TextEncoder().encode(" \t\r\n");

function tooLarge(): ApiError {
  return new ApiError("too-large", `The body is over the limit of ${REQUEST_LIMITS.bodyBytes} bytes.`);
}

/** Counts while reading, since a chunked body states no length. */
async function readBytes({ body, headers }: Request): Promise<Uint8Array> {
  if (Number(headers.get("Content-Length")) > REQUEST_LIMITS.bodyBytes) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    length += chunk.length;
    if (length > REQUEST_LIMITS.bodyBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return joinBytes(chunks);
}

/** The body as JSON, whatever its content type says: plain `curl -d` calls it a form. */
export async function readJson(request: Request, mayBeEmpty: boolean): Promise<unknown> {
  const bytes = await readBytes(request).catch((error: unknown) => {
    throw error instanceof ApiError ? error : new ApiError("invalid-json", "The body broke off before its end.");
  });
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
  let timer: ReturnType<typeof setTimeout> | null = null;
  const timeout = new Promise((resolve) => {
    timer = setTimeout(resolve, DRAIN_MS);
  });
  await Promise.race([discard(body.getReader()).catch(() => null), timeout]);
  if (timer !== null) clearTimeout(timer);
};
