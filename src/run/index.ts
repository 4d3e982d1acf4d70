export { type Result, VERDICTS } from "../report/result.ts";
export { readStoredResult } from "../report/stored-result.ts";
export type { StopReason } from "./ledger.ts";
export { RUN_LIMITS } from "./limits.ts";
export { finalResult, optimize, startRun } from "./optimize.ts";
export { BudgetError, type Plan, planRun, type RunRequest, type RunSettings } from "./plan.ts";
export { Run, type Slice } from "./run.ts";
export type { Trial } from "./trials/open-round.ts";
export { ENGINE_VERSION } from "./version.ts";
