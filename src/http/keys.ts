import type { MiddlewareHandler } from "hono";
import { isFromUnlistedSite } from "./cors.ts";
import type { AppEnv, Bindings } from "./env.ts";
import { ApiError } from "./errors.ts";

/** The owner of everything while the API is open. No key's name can be spelt so. */
const ANYONE = "(open)";
const ENTRY = /^([\w.@+-]{1,64})\s*:\s*([!-~]+)$/;

interface Key {
  owner: string;
  key: string;
}

/** Null if any entry is malformed or a key has two names: a slip must not open the API, or mix up owners. */
function parseKeys(secret: string): Key[] | null {
  const owners = new Map<string, string>();
  for (const entry of secret.split(/[,\n]/).filter((part) => part.trim())) {
    const [, owner, key] = ENTRY.exec(entry.trim()) ?? [];
    if (!key || (owners.get(key) ?? owner) !== owner) return null;
    owners.set(key, owner);
  }
  return owners.size > 0 ? Array.from(owners, ([key, owner]) => ({ owner, key })) : null;
}

function digest(text: string): Promise<ArrayBuffer> {
  return crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
}

/** Compares digests, and all of them, so that the time taken tells nothing of any key or its length. */
async function findOwner(keys: Key[], presented: string): Promise<string | undefined> {
  const [given, ...known] = await Promise.all([presented, ...keys.map(({ key }) => key)].map(digest));
  return keys.filter((_, k) => crypto.subtle.timingSafeEqual(given, known[k]))[0]?.owner;
}

function refuse(detail: string): never {
  throw new ApiError("unauthorized", detail, { headers: { "WWW-Authenticate": 'Bearer realm="ipog"' } });
}

async function identify({ API_KEYS = "", OPEN_ACCESS }: Bindings, authorization = ""): Promise<string> {
  if (API_KEYS === "") {
    if (String(OPEN_ACCESS) === "true") return ANYONE;
    refuse("This service has no keys, so it is closed. Its operator must set the secret API_KEYS.");
  }
  const keys = parseKeys(String(API_KEYS));
  if (!keys) refuse("This service is closed because its secret API_KEYS is not of the form name:key,name:key.");
  const presented = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
  if (!presented) refuse("Send your key in the header Authorization: Bearer KEY.");
  return (await findOwner(keys, presented)) ?? refuse("The key is not known. Send it without its name.");
}

export const authenticate: MiddlewareHandler<AppEnv> = async (c, next) => {
  const owner = await identify(c.env, c.req.header("Authorization"));
  // A body needs no JSON content type, so any page could otherwise make its visitor's browser start jobs here.
  if (owner === ANYONE && c.req.method === "POST" && isFromUnlistedSite(c)) {
    refuse("A page of another site may call this open service only if CORS_ORIGINS lists it.");
  }
  c.set("owner", owner);
  await next();
};
