// HiGHS (https://highs.dev, MIT), for linear, mixed-integer linear and convex quadratic programs.
import { HighsModel } from "./model.ts";
import { HighsFailure, Runtime } from "./runtime.ts";

export { type FileProgram, readProgram } from "./file.ts";
export type { HighsModel, HighsOptions } from "./model.ts";
export type { Basis, Limits, Program, Rows, Solution, SparseRows, Status } from "./program.ts";

/**
 * Lends `use` an empty model, which is gone when it returns: carry a `Basis` from one session to the next. The same
 * calls give the same bits and the same `work`, whatever ran before. `result` is null where HiGHS failed.
 */
export function withHighs<Result>(use: (model: HighsModel) => Result): { result: Result | null; work: number } {
  return Runtime.session((runtime) => {
    try {
      return { result: use(new HighsModel(runtime)), work: runtime.work };
    } catch (error) {
      if (!(error instanceof HighsFailure || error instanceof WebAssembly.RuntimeError)) throw error;
      return { result: null, work: runtime.work };
    }
  });
}
