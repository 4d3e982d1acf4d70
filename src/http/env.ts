import type { JobsEnv } from "../jobs/env.ts";
import type { ErrorCode } from "../schema/index.ts";

export interface Bindings extends JobsEnv {
  /** The secret `name:key,name:key`. */
  API_KEYS?: string;
  /** "true" opens the API to all while there are no keys. */
  OPEN_ACCESS?: string | boolean;
  /** The origins whose pages may call the API, separated by commas, or "*". */
  CORS_ORIGINS?: string;
  /** Without the binding there is no rate limit. */
  RATE_LIMITER?: RateLimit;
}

/** What a request holds of the isolate's memory; see backlog.ts. */
export interface Place {
  owner: string;
  bytes: number;
  /** It has joined the queue for further turns. */
  waiting: boolean;
  seenAt: number;
}

export interface AppEnv {
  Bindings: Bindings;
  Variables: {
    /** The name that the caller's key belongs to. It is set on every path under /v1. */
    owner: string;
    requestId: string;
    arrivedAt: number;
    /** It is set on every route that takes a body. */
    place: Place;
    errorCode?: ErrorCode;
  };
}
