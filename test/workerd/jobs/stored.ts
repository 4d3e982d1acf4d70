// Puts a fixture's storage back into its objects, and drives them through the API.
import { runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect } from "vitest";
import { app } from "../../../src/http/app.ts";

export async function call(method, path, body?, { key, status = 200 } = {}) {
  const headers = key ? { "Idempotency-Key": key } : {};
  const response = await app.request(path, { method, headers, body: JSON.stringify(body) }, env);
  expect(response.status, await response.clone().text()).toBe(status);
  return response.json();
}

export function unzip({ gzip }) {
  return new Response(new Response(Uint8Array.fromBase64(gzip)).body.pipeThrough(new DecompressionStream("gzip")));
}

function cellOf(value) {
  if (value?.gzip) return unzip(value).bytes();
  return value?.base64 ? Uint8Array.fromBase64(value.base64) : value;
}

async function load({ schema, rows }, { sql }) {
  for (const statement of schema) sql.exec(statement);
  for (const [table, tuples] of Object.entries(rows)) {
    for (const tuple of tuples) {
      sql.exec(`INSERT INTO ${table} VALUES (${tuple.map(() => "?")})`, ...(await Promise.all(tuple.map(cellOf))));
    }
  }
  // Otherwise it would have expired.
  sql.exec("UPDATE record SET json = json_replace(json, '$.updatedAt', ?)", Date.now());
}

export async function loadStorage(objects) {
  // Every fixture has the same owner, whose object holds one roster at a time.
  await runInDurableObject(env.OWNERS.getByName(objects.OWNERS[0].name), (_, { storage }) => storage.deleteAll());
  for (const [binding, stored] of Object.entries(objects)) {
    for (const object of stored) {
      await runInDurableObject(env[binding].getByName(object.name), (_, { storage }) => load(object, storage));
    }
  }
}

export async function finish(id, status) {
  const path = `/v1/jobs/${id}`;
  if (status === "paused") ({ status } = await call("POST", `${path}/resume`));
  while (status === "waiting") {
    const { trials } = await call("POST", `${path}/ask`);
    const results = trials.map(({ id, x }) => ({ id, value: x[0] ** 2 + x[1] ** 2 + x[2] ** 2 }));
    ({ status } = await call("POST", `${path}/tell`, { results }));
  }
  return call("GET", `${path}?wait=30`);
}
