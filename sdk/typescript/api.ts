import { IpogError } from "./error.ts";
import {
  type ApiErrorLike,
  type Client,
  createClient,
  defaultRetryOn,
  OPERATIONS,
  type Ops,
  type ProblemDetails,
  type RetryContext,
} from "./generated/client.ts";
import { withPlainLists } from "./input.ts";

/** One method for each operation of the OpenAPI document. */
export type Api = Pick<Client<Ops>, keyof Ops>;

export interface ClientOptions {
  /** By default http://127.0.0.1:8787, where `ipog serve` listens. */
  url?: string;
  apiKey?: string;
  /** Further tries after a lost connection, a 429 or a 5xx; 5 by default, which span about 8 seconds. */
  retries?: number;
  /** Milliseconds for each try; two minutes by default. A call that times out is not tried again. */
  timeout?: number;
  fetch?: typeof fetch;
}

function asIpogError({ body, status, url }: ApiErrorLike): IpogError {
  const details = body as ProblemDetails | undefined;
  if (typeof details?.code === "string" && typeof details.detail === "string") return new IpogError(details);
  return new IpogError({ status, detail: `${url} answered with status ${status}, and not as ipog does.` });
}

/** A call that timed out found the service busy, and sending it again would only add to the load. */
function shouldRetry(context: RetryContext): boolean {
  // Older browsers call their own timeout an abort. A caller's abort never gets here.
  const timedOut = /^(Timeout|Abort)Error$/.test(Object(context.error).name);
  return !timedOut && defaultRetryOn(context);
}

export function createApi(options: ClientOptions): Api {
  // In JavaScript a bare URL would be passed over, and the calls would go to the default one.
  if (typeof options !== "object") throw new TypeError("Give the options as an object: createClient({ url }).");
  const { url = "http://127.0.0.1:8787", apiKey, retries = 5, timeout = 120_000, fetch } = options;
  if (!/^https?:\/\/./i.test(url)) throw new TypeError(`The URL must begin with http:// or https://, unlike "${url}".`);
  return createClient<Ops>(OPERATIONS, {
    serverUrl: url,
    argsStyle: "flat",
    auth: { bearer: apiKey || undefined },
    // Each POST keeps one key through its tries, so that a repeat takes effect only once.
    idempotencyKey: true,
    retry: { retries, retryDelay: 500, retryOn: shouldRetry },
    timeout,
    fetch,
    onRequest(request) {
      request.body = withPlainLists(request.body);
    },
    onError: asIpogError,
  });
}
