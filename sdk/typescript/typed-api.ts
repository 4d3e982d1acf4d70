// Further signatures for the generated methods: they take typed arrays, and carry a problem's variables to its answers.
import type { Job, Trial, Trials } from "./generated/client.schemas.ts";
import type { Ops, RequestOptions } from "./generated/client.ts";
import type { Input } from "./input.ts";
import type {
  FitRequestWith,
  FitResultWith,
  ParametersOf,
  RequestWith,
  ResultWith,
  ValuesOf,
  Variables,
} from "./values.ts";

/** A plain text. Only its type has the field, which tells later calls what the job's `variables` hold. */
export type JobId<Values> = string & { readonly valuesType?: Values };

export type JobWith<Values> = Job & { id: JobId<Values>; result: ResultWith<Values> | null };

/** With `envelope` a call gives more than the body, and the generated signature applies. */
type Init = RequestOptions & { envelope?: false };

type JobMethods = {
  [Name in "getJob" | "pauseJob" | "resumeJob" | "cancelJob" | "tell"]: <Values>(
    args: Input<Omit<Ops[Name]["args"], "id">> & { id: JobId<Values> },
    init?: Init,
  ) => Promise<JobWith<Values>>;
};

export interface TypedApi extends JobMethods {
  optimize<const Declared extends Variables = []>(
    request: FitRequestWith<Declared>,
    init?: Init,
  ): Promise<FitResultWith<ParametersOf<Declared>>>;
  optimize<const Declared extends Variables>(
    request: RequestWith<Declared>,
    init?: Init,
  ): Promise<ResultWith<ValuesOf<Declared>>>;
  createJob<const Declared extends Variables = []>(
    request: FitRequestWith<Declared>,
    init?: Init,
  ): Promise<Job & { id: JobId<ParametersOf<Declared>> }>;
  createJob<const Declared extends Variables>(
    request: RequestWith<Declared>,
    init?: Init,
  ): Promise<Job & { id: JobId<ValuesOf<Declared>> }>;
  ask<Values>(
    args: { id: JobId<Values> },
    init?: Init,
  ): Promise<Omit<Trials, "trials"> & { trials: (Trial & { variables: Values })[] }>;
  evaluate(request: Input<Ops["evaluate"]["args"]>, init?: Init): Promise<Ops["evaluate"]["result"]>;
  createStudy(request: Input<Ops["createStudy"]["args"]>, init?: Init): Promise<Ops["createStudy"]["result"]>;
}
