import { compileModel } from "../model/compile.ts";
import { EXPRESSION_LIMITS } from "../model/expression-limits.ts";
import { blamingModel, type Fit, readFit } from "../model/fit/fit.ts";
import { InputError } from "../model/input-error.ts";
import { EXACT_LIMITS, FIT_LIMITS, PROBLEM_LIMITS, type SizeLimits } from "../model/limits.ts";
import type { ConstraintGroup } from "../model/lowering/constraints.ts";
import type { Model } from "../model/model.ts";
import { excessOver, type Restrictions, restrictionsOf } from "../model/sizes.ts";
import type { ProblemSpec, VariableSpec } from "../model/spec.ts";
import { type Box, layOutVariables, requireBounds } from "../model/variables.ts";
import { CEC2013_BOUND, CEC2013_FUNCTIONS, createCec2013 } from "./cec2013/index.ts";
import type { ConstraintShape, Evaluator } from "./evaluator.ts";
import { type DefinitionValues, definitionsAt } from "./expression/definitions.ts";
import { createEvaluator } from "./expression/index.ts";
import { formulasOf, MEASURED_ROW, measuredGroups } from "./external.ts";
import { checkDomain } from "./fit/domain.ts";

export interface Problem extends Box, Restrictions {
  readonly dimension: number;
  readonly variables: readonly VariableSpec[];
  /** One for each constraint text, which ties it to the evaluator's rows. */
  readonly constraintGroups: readonly ConstraintGroup[];
  /** Solvers minimise sign · value. */
  readonly sign: 1 | -1;
  readonly optimum: number | null;
  /** Null for a black box: a benchmark, or the caller's own function. */
  readonly model: Model | null;
  /** Null where the caller evaluates. */
  readonly evaluator: Evaluator | null;
  /** Where the caller evaluates: the constraints that every trial meets, with an objective of 0. */
  readonly formulas: Evaluator | null;
  /** The rows that the caller tells, which come after the formulas'. */
  readonly measuredConstraints: number;
  /** The caller has said that values vary from call to call. */
  readonly noisy: boolean;
  /** The values of the problem's `definitions` at one of the engine's points. */
  definitionsAt(x: ArrayLike<number>): DefinitionValues;
  /** Where the model was made from a fit. */
  readonly fit?: Fit;
}

/** Checks a problem and makes it ready to evaluate. Throws an InputError. */
export function buildProblem(spec: ProblemSpec, limits: SizeLimits = PROBLEM_LIMITS, mostData?: number): Problem {
  if (spec.kind === "fit") {
    const fit = readFit(spec);
    checkDomain(fit);
    const problem = blamingModel(() =>
      buildProblem(fit.ordinary, limits, FIT_LIMITS.values + EXPRESSION_LIMITS.dataValues),
    );
    // A fit's statistics are dense.
    const excess = problem.model && excessOver(limits, problem.model);
    if (excess) throw new InputError("invalid-request", "/problem", `${excess} for a fit.`);
    return { ...problem, fit };
  }
  const isBenchmark = spec.kind === "cec2013";
  const variables = isBenchmark
    ? [{ name: "x", size: spec.dimension, lower: -CEC2013_BOUND, upper: CEC2013_BOUND }]
    : spec.variables;
  const box = layOutVariables(variables, (spec.kind === "expression" ? EXACT_LIMITS : limits).dimension);
  if (spec.kind === "external") requireBounds(variables, box);
  const model = spec.kind === "expression" ? compileModel(spec, box, EXACT_LIMITS.constraints, mostData) : null;
  const { constraints = [], measuredConstraints = 0, noisy = false } = spec.kind === "external" ? spec : {};
  const formulas =
    constraints.length > 0 ? compileModel(formulasOf(variables, constraints), box, limits.constraints) : null;
  return {
    ...box,
    dimension: box.lower.length,
    variables,
    model,
    ...restrictionsOf(model, limits),
    evaluator: isBenchmark ? createCec2013(spec) : model && createEvaluator(model),
    formulas: formulas && createEvaluator(formulas),
    measuredConstraints,
    noisy,
    constraintGroups: [
      ...((model ?? formulas)?.constraintGroups ?? []),
      ...measuredGroups(formulas?.rowCount ?? 0, measuredConstraints),
    ],
    definitionsAt: (x) => (model ? definitionsAt(model, x) : {}),
    sign: !isBenchmark && spec.sense === "maximize" ? -1 : 1,
    optimum: isBenchmark ? CEC2013_FUNCTIONS[spec.function - 1].optimum : (spec.optimum ?? null),
  };
}

export function constraintRows({ evaluator, formulas, measuredConstraints }: Problem): readonly ConstraintShape[] {
  const measured = new Array<ConstraintShape>(measuredConstraints).fill(MEASURED_ROW);
  return evaluator?.constraints ?? [...(formulas?.constraints ?? []), ...measured];
}
