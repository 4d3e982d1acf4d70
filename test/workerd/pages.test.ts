import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import worker from "../../src/worker.ts";

/** The service has keys, and no request here sends one. */
function get(path, init = {}) {
  const keyed = { ...env, API_KEYS: "ann:k1" };
  return worker.fetch(new Request(`http://localhost${path}`, init), keyed, createExecutionContext());
}

describe.each(["/", "/docs"])("the page %s", (path) => {
  test("needs no key, and allows nothing inline or from elsewhere", async () => {
    const { status, headers } = await get(path);
    expect(status).toBe(200);
    expect(headers.get("Content-Type")).toBe("text/html; charset=utf-8");
    expect(headers.get("X-Content-Type-Options")).toBe("nosniff");
    const policy = headers.get("Content-Security-Policy");
    expect(policy.split("; ")).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "style-src 'self'", "frame-ancestors 'none'"]),
    );
    expect(policy).not.toMatch(/unsafe|http|\*/);
  });

  test("is revalidated, and its assets are kept for ever", async () => {
    const page = await get(path);
    expect(page.headers.get("Cache-Control")).toBe("no-cache");
    const again = await get(path, { headers: { "If-None-Match": page.headers.get("ETag") } });
    expect([again.status, await again.text()]).toEqual([304, ""]);
    expect((await get(path, { headers: { "If-None-Match": '"older"' } })).status).toBe(200);

    const assets = (await page.text()).match(/\/assets\/[^"]+/g);
    expect(assets.length).toBeGreaterThan(3);
    for (const asset of assets) {
      const { status, headers } = await get(asset, { method: "HEAD" });
      expect([status, headers.get("Cache-Control")]).toEqual([200, "public, max-age=31536000, immutable"]);
    }
  });

  test("is compressed only for a client that takes gzip", async () => {
    const plain = await get(path, { headers: { "Accept-Encoding": "br, gzip;q=0" } });
    const packed = await get(path, { headers: { "Accept-Encoding": "gzip, br" } });
    expect([plain, packed].map(({ headers }) => headers.get("Content-Encoding"))).toEqual([null, "gzip"]);
    expect(packed.headers.get("Vary")).toContain("Accept-Encoding");
    const unpacked = new Response(packed.body.pipeThrough(new DecompressionStream("gzip")));
    expect(await unpacked.text()).toBe(await plain.text());
  });

  test("takes no POST", async () => {
    expect((await get(path, { method: "POST" })).status).toBe(405);
  });
});

test("a trailing slash makes no difference", async () => {
  expect(await (await get("/docs/")).text()).toContain("<title>ipog API reference</title>");
});

test("an asset of another release is not found, and that is not cached", async () => {
  const response = await get("/assets/0123456789abcdef/playground.js");
  expect([response.status, (await response.json()).code]).toEqual([404, "not-found"]);
  expect(response.headers.get("Cache-Control") ?? "").not.toContain("immutable");
});
