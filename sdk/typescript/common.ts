// What both `ipog` and `ipog/client` export.
export { IpogError } from "./error.ts";
export type * from "./generated/client.schemas.ts";
export type { Input } from "./input.ts";
export { type Interruption, interruptionOf, type Resumption } from "./interruption.ts";
export type { Bounds, Objective } from "./objective.ts";
export type {
  FitRequestWith,
  FitResultWith,
  ParametersOf,
  RequestWith,
  ResultWith,
  ValuesOf,
  Variables,
} from "./values.ts";
