// A job's link is /#job=ID&request=DEFLATED_JSON. The fragment never reaches a server, or its log.
import type { RunRequest } from "../../run/index.ts";

function transform(data: BlobPart, stream: CompressionStream | DecompressionStream): Response {
  return new Response(new Blob([data]).stream().pipeThrough(stream));
}

export async function linkTo(id: string, request: RunRequest): Promise<string> {
  const deflated = await transform(JSON.stringify(request), new CompressionStream("deflate")).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(""));
  const packed = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ job: id, request: packed })}`;
}

export function linked(name: "job" | "request"): string | null {
  return new URLSearchParams(location.hash.slice(1)).get(name);
}

/** Throws if the link was cut short or changed. */
export function unpackRequest(packed: string): Promise<RunRequest> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  return transform(bytes, new DecompressionStream("deflate")).json();
}
