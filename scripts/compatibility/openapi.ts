// What a program written against one OpenAPI document would miss in a later one.
import { type Schema, SchemaComparison } from "./schemas.ts";
import { WIDENINGS, type Widening } from "./widenings.ts";

type Content = Record<string, { schema?: Schema }>;

interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  schema: Schema;
}

interface Operation {
  operationId: string;
  security?: unknown[];
  parameters?: Parameter[];
  requestBody?: { required?: boolean; content: Content };
  responses: Record<string, { content?: Content; headers?: Content }>;
}

export interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema>; securitySchemes?: Record<string, Record<string, unknown>> };
}

function* contentFaults(schemas: SchemaComparison, at: string, before: Content = {}, after: Content = {}) {
  for (const [name, { schema = {} }] of Object.entries(before)) {
    if (after[name]) yield* schemas.faults(schema, after[name].schema ?? {}, `${at} ${name}`);
    else yield `${at} ${name} is gone`;
  }
}

/** The parameters as the fields of one object, so that they follow the rules of a request's fields. */
function parametersOf({ parameters = [] }: Operation): Schema {
  const key = (parameter: Parameter): string => `${parameter.in}.${parameter.name}`;
  return {
    type: "object",
    properties: Object.fromEntries(parameters.map((parameter) => [key(parameter), parameter.schema])),
    required: parameters.filter(({ required }) => required).map(key),
  };
}

function* requestFaults(schemas: SchemaComparison, at: string, before: Operation, after: Operation) {
  // The generated clients name their methods after it.
  if (before.operationId !== after.operationId) yield `${at} is no longer called ${before.operationId}`;
  const [securityBefore, securityAfter] = [before, after].map(({ security = [] }) => JSON.stringify(security));
  if (after.security?.length && securityBefore !== securityAfter) yield `${at} needs other credentials`;
  if (after.requestBody?.required && !before.requestBody?.required) yield `${at} now requires a body`;
  yield* schemas.faults(parametersOf(before), parametersOf(after), `${at} parameters`);
  yield* contentFaults(schemas, `${at} body`, before.requestBody?.content, after.requestBody?.content);
}

function* responseFaults(schemas: SchemaComparison, at: string, before: Operation, after: Operation) {
  for (const [status, { content, headers }] of Object.entries(before.responses)) {
    const now = after.responses[status];
    if (!now) yield `${at} ${status} is gone`;
    else {
      yield* contentFaults(schemas, `${at} ${status}`, content, now.content);
      yield* contentFaults(schemas, `${at} ${status} header`, headers, now.headers);
    }
  }
}

export function openApiFaults(before: OpenApiDocument, after: OpenApiDocument, widenings: Widening[] = WIDENINGS) {
  const [old, now] = [before.components.schemas, after.components.schemas];
  const widened = { ...old, ...Object.fromEntries(widenings.map(({ schema, to }) => [schema, to])) };
  const requests = new SchemaComparison("request", old, now);
  const responses = new SchemaComparison("response", widened, now);
  // The generated clients export a type for each name.
  const faults = Object.keys(old)
    .filter((name) => !now[name])
    .map((name) => `${name} is gone`);
  for (const [name, scheme] of Object.entries(before.components.securitySchemes ?? {})) {
    const current = after.components.securitySchemes?.[name];
    if (current?.type !== scheme.type || current?.scheme !== scheme.scheme) faults.push(`${name} has changed`);
  }
  for (const [path, methods] of Object.entries(before.paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const at = `${method.toUpperCase()} ${path}`;
      const current = after.paths[path]?.[method];
      if (!current) faults.push(`${at} is gone`);
      else {
        faults.push(...requestFaults(requests, at, operation, current));
        faults.push(...responseFaults(responses, at, operation, current));
      }
    }
  }
  return [...new Set(faults)];
}
