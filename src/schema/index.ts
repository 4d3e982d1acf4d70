export { AlgorithmNameSchema } from "./algorithm.ts";
export { type Fault, faultsOf, ValidationError } from "./faults.ts";
export { decodeJson, JsonError } from "./json.ts";
export { REQUEST_LIMITS } from "./limits.ts";
export { BudgetSchema, OptimizeRequestSchema, parseRunRequest, SeedSchema, toRunRequest } from "./optimize-request.ts";
export { NamedValuesSchema, PointSchema, ProblemSchema } from "./problem.ts";
export { ERRORS, type ErrorCode, type ProblemDetails, ProblemDetailsSchema } from "./problem-details.ts";
export { ResultSchema } from "./result.ts";
export { validate } from "./validate.ts";
