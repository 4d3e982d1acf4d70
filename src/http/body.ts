import { decodeJson, REQUEST_LIMITS } from "../schema/index.ts";
import { ApiError } from "./errors.ts";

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
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** The body as JSON, whatever its content type says: plain `curl -d` calls it a form. */
export async function readJson(request: Request, mayBeEmpty: boolean): Promise<unknown> {
  const bytes = await readBytes(request).catch((error: unknown) => {
    throw error instanceof ApiError ? error : new ApiError("invalid-json", "The body broke off before its end.");
  });
  return mayBeEmpty && bytes.length === 0 ? {} : decodeJson(bytes);
}
