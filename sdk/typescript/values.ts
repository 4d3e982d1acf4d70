// The type of `variables` in an answer, worked out from the variables that the request declares.
import type {
  FitProblem,
  FitReport,
  NamedValues,
  OptimizationResult,
  OptimizeRequest,
  Problem,
  Variable,
} from "./generated/client.schemas.ts";
import type { Input } from "./input.ts";

export type Variables = readonly Input<Variable>[];

type Entry<Declared> = Declared extends { choices: readonly (infer Choice)[] } ? Choice : number;

/** `NamedValues[string]` is for a variable whose type leaves open whether it has a size. */
type Value<Declared> = Declared extends { size: readonly [number, number, number] }
  ? Entry<Declared>[][][]
  : Declared extends { size: readonly number[] }
    ? Entry<Declared>[][]
    : Declared extends { size: number }
      ? Entry<Declared>[]
      : Declared extends { name: string; size?: undefined }
        ? Entry<Declared>
        : NamedValues[string];

/** Each variable's value by its name: a number, a list, a matrix or one of its choices. */
export type ValuesOf<Declared extends Variables> = NamedValues & {
  [One in Declared[number] as One["name"]]: Value<One>;
};

type Declaring<Kind, Declared> = { [Field in keyof Kind]: Field extends "variables" ? Declared : Input<Kind[Field]> };

/** An OptimizeRequest whose problem declares these variables. */
export interface RequestWith<Declared extends Variables> extends Input<Omit<OptimizeRequest, "problem">> {
  problem: Declaring<Problem, Declared>;
}

export type ResultWith<Values> = OptimizationResult & { best: { variables: Values } };

/** An OptimizeRequest for a fit, which declares only some of its parameters, or none. */
export interface FitRequestWith<Declared extends Variables> extends Input<Omit<OptimizeRequest, "problem">> {
  problem: Declaring<FitProblem, Declared>;
}

/** A parameter that is not declared is a number. */
export type ParametersOf<Declared extends Variables> = Record<string, number> & {
  [One in Declared[number] as One["name"]]: Value<One>;
};

export type FitResultWith<Values> = ResultWith<Values> & { fit: FitReport };
