// Random requests over every operation of an OpenAPI document: sound, odd and damaged.
import { Random } from "../../../src/math/random.ts";
import { isFields, type Schema, Values } from "./values.ts";

interface Operation {
  parameters?: { name: string; in: string; schema: Schema }[];
  requestBody?: { content: Record<string, { schema: Schema; examples?: Record<string, { value: unknown }> }> };
}

export interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

export interface RandomRequest {
  /** The method and the path's pattern. */
  route: string;
  method: string;
  path: string;
  headers: Record<string, string>;
  body?: Buffer;
}

/** The routes that the document leaves out. */
const PAGES = ["/", "/docs", "/openapi.json", "/assets/{tag}/{name}"];
const METHODS = ["GET", "POST", "DELETE", "PUT", "HEAD", "OPTIONS", "PATCH"];
const HEADERS = ["Authorization", "Accept", "Accept-Encoding", "Content-Type", "Origin", "If-None-Match"];
/** Valid values above these are lowered, so that the soak's time goes into many requests and not a few long ones. */
const CAPS: Record<string, number> = { maxEvaluations: 150, additionalEvaluations: 150, runs: 2, wait: 0.02 };

function capped(name: string, value: unknown): unknown {
  const isLarge = typeof value === "number" && value > CAPS[name] && value <= 1e9;
  return isLarge ? CAPS[name] : value;
}

function examplesOf({ requestBody }: Operation): unknown[] {
  return Object.values(requestBody?.content["application/json"].examples ?? {}).map(({ value }) => value);
}

export class RequestGenerator {
  readonly routes: (Operation & { method: string; pattern: string })[];
  readonly #values: Values;
  readonly #random: Random;
  readonly #key: string;

  constructor({ paths, components }: OpenApiDocument, seed: string, key: string) {
    const all = { ...paths, ...Object.fromEntries(PAGES.map((page) => [page, { get: {} }])) };
    this.routes = Object.entries(all).flatMap(([pattern, operations]) =>
      Object.entries(operations).map(([method, operation]) => ({
        ...operation,
        method: method.toUpperCase(),
        pattern,
      })),
    );
    this.#random = new Random(seed);
    this.#values = new Values(this.#random, components.schemas, this.routes.flatMap(examplesOf));
    this.#key = key;
  }

  /** `live` holds the paths of the jobs and studies that exist. */
  next(live: readonly string[]): RandomRequest {
    const values = this.#values;
    const withBody = this.routes.filter(({ requestBody }) => requestBody);
    const route = values.pick(values.chance(0.4) ? withBody : this.routes);
    const headers: Record<string, string> = { Authorization: `Bearer ${this.#key}` };
    const query = new URLSearchParams();
    for (const { name, in: place, schema } of route.parameters ?? []) {
      if (place === "path" || values.chance(0.6)) continue;
      const text = String(capped(name, values.vary(schema, values.draw(schema), name)));
      if (place === "query") query.append(name, text);
      else headers[name] = text;
    }
    if (values.chance(0.05))
      headers[values.pick(HEADERS)] = values.garble(values.pick(["text/csv", "gzip;q=0", "*/*"]));
    for (const [name, text] of Object.entries(headers)) headers[name] = text.replace(/[^ -~\xa0-\xff]/g, "?");
    const path = this.#path(route.pattern, live) + (query.size > 0 ? `?${query}` : "");
    const method = values.chance(0.02) ? values.pick(METHODS) : route.method;
    return { route: `${route.method} ${route.pattern}`, method, path, headers, body: this.#body(route) };
  }

  #path(pattern: string, live: readonly string[]): string {
    const values = this.#values;
    const [collection] = pattern.split("{");
    const ids = live.filter((path) => path.startsWith(collection)).map((path) => path.slice(collection.length));
    // Drawn in any case, so that what exists on the server does not shift the rest of the sequence.
    const id = ids[Math.floor(this.#random.uniform() * ids.length)] ?? "0".repeat(32);
    const path = pattern.replace(/{\w+}/g, values.chance(0.05) ? `${id}-0` : id);
    if (values.chance(0.97)) return path;
    const at = 1 + Math.floor(this.#random.uniform() * path.length);
    return (
      path.slice(0, at) + values.pick(["%", "%00", "%ff", "/", "/../", "?", "-1", "x".repeat(300)]) + path.slice(at)
    );
  }

  #body(route: Operation): Buffer | undefined {
    const values = this.#values;
    const schema = route.requestBody?.content["application/json"].schema;
    if (!schema) return undefined;
    const examples = examplesOf(route);
    let value = examples.length > 0 && values.chance(0.85) ? values.pick(examples) : values.draw(schema);
    for (let changes = values.pick([0, 1, 1, 1, 2, 2, 3, 5]); changes > 0; changes--)
      value = values.vary(schema, value);
    if (isFields(value)) {
      const fields = Object.entries(value).map(([name, field]) => [name, capped(name, field)]);
      value = Object.fromEntries(fields);
      // The default budget is a large one.
      if (isFields(value) && values.has(schema, "maxEvaluations")) value.maxEvaluations ??= CAPS.maxEvaluations;
    }
    const bytes = Buffer.from(JSON.stringify(value) ?? "");
    return values.chance(0.1) ? this.#damage(bytes) : bytes;
  }

  #damage(bytes: Buffer): Buffer {
    const at = this.#random.below(bytes.length + 1);
    const damages = [
      () => bytes.subarray(0, at),
      () => Buffer.concat([bytes.subarray(0, at), Buffer.of(this.#random.below(256)), bytes.subarray(at + 1)]),
      () => Buffer.concat([bytes.subarray(0, at), Buffer.from("[".repeat(100)), bytes.subarray(at)]),
      () => Buffer.concat([bytes, Buffer.alloc(100_000, " ")]),
      () => Buffer.from(bytes.toString(), "utf16le").subarray(at % 2),
    ];
    return this.#values.pick(damages)();
  }
}
