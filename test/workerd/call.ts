import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import worker from "../../src/worker.ts";

/** One request to the Worker, with `bindings` laid over those of wrangler.toml. */
export async function call(path, { bindings = {}, json = undefined, ...init } = {}) {
  const sent = json === undefined ? init : { method: "POST", body: JSON.stringify(json), ...init };
  const request = new Request(`http://localhost${path}`, sent);
  const response = await worker.fetch(request, { ...env, ...bindings }, createExecutionContext());
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
}
