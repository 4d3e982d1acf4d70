import { IpogError } from "./error.ts";
import {
  type ApiErrorLike,
  type Client,
  createClient,
  OPERATIONS,
  type Ops,
  type ProblemDetails,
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
  /** Milliseconds for each try; two minutes by default. */
  timeout?: number;
  fetch?: typeof fetch;
}

function asIpogError({ body, status, url }: ApiErrorLike): IpogError {
  const details = body as ProblemDetails | undefined;
  if (typeof details?.code === "string" && typeof details.detail === "string") return new IpogError(details);
  return new IpogError({ status, detail: `${url} answered with status ${status}, and not as ipog does.` });
}

export function createApi(options: ClientOptions): Api {
  const { url = "http://127.0.0.1:8787", apiKey, retries = 5, timeout = 120_000, fetch } = options;
  if (!/^https?:\/\/./i.test(url)) throw new TypeError(`The URL must begin with http:// or https://, unlike "${url}".`);
  return createClient<Ops>(OPERATIONS, {
    serverUrl: url,
    argsStyle: "flat",
    auth: { bearer: apiKey || undefined },
    // Each POST keeps one key through its tries, so that a repeat takes effect only once.
    idempotencyKey: true,
    retry: { retries, retryDelay: 500 },
    timeout,
    fetch,
    onRequest(request) {
      request.body = withPlainLists(request.body);
    },
    onError: asIpogError,
  });
}
