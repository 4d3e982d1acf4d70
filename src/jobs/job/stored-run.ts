import { buildProblem } from "../../evaluate/problem.ts";
import { EXPRESSION_LIMITS } from "../../model/expression-limits.ts";
import { InputError } from "../../model/input-error.ts";
import { finalResult, type Result, Run, readStoredResult, startRun } from "../../run/index.ts";
import type { Store } from "../shared/store.ts";
import type { JobRecord } from "./record.ts";
import { RunCache } from "./run-cache.ts";

const cache = new RunCache<Run>(24e6);

/** The memory that a run holds, erring upwards. A program sweeps each 8-byte number of its tables in 1/4 unit or more. */
function footprint(run: Run, checkpointBytes: number): number {
  const program = Math.min(32 * (run.problem.evaluator?.cost.value ?? 0), EXPRESSION_LIMITS.memoryBytes);
  return 200_000 + program + 2 * checkpointBytes;
}

/** What a job's record says of its run. */
export type Progress = Pick<JobRecord, "status" | "evaluations" | "maxEvaluations" | "failure">;

export function progressOf(run: Run): Progress {
  const counts = { evaluations: run.evaluations, maxEvaluations: run.maxEvaluations, failure: null };
  if (run.stopReason === null) return { ...counts, status: run.waiting ? "waiting" : "running" };
  try {
    finalResult(run);
    return { ...counts, status: "completed" };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...counts, status: "failed", failure: { code: "no-finite-value", detail: error.message } };
  }
}

/** A job's run in storage. Its result is stored beside the checkpoint, so that reading it needs no engine. */
export class StoredRun {
  readonly #store: Store<JobRecord>;
  /** Stands for this instance of the object: a run cached by an earlier one may be ahead of what was committed. */
  readonly #key = {};
  #checkpointBytes = 0;

  constructor(store: Store<JobRecord>) {
    this.#store = store;
  }

  result(): Result | null {
    return readStoredResult(this.#store.readText("result") || "null");
  }

  /** As JSON, joined from the two stored objects: a problem may be megabytes long. */
  request(): string {
    return `{"problem":${this.#store.readText("problem")},${this.#store.readText("settings").slice(1)}`;
  }

  /** Lends the run to `work`, which has to `save` whatever it changes. */
  use<Value>(work: (run: Run) => Value): Value {
    const run = cache.take(this.#key) ?? this.#load();
    const value = work(run);
    if (run.stopReason === null) cache.keep(this.#key, run, footprint(run, this.#checkpointBytes));
    return value;
  }

  save(run: Run): void {
    const checkpoint = run.save();
    this.#checkpointBytes = checkpoint.length;
    this.#store.writeBlob("checkpoint", checkpoint);
    this.#store.writeText("result", JSON.stringify(run.result()));
  }

  forget(): void {
    cache.take(this.#key);
  }

  #load(): Run {
    const problem = JSON.parse(this.#store.readText("problem"));
    const checkpoint = this.#store.readBlob("checkpoint");
    this.#checkpointBytes = checkpoint?.length ?? 0;
    if (checkpoint) return Run.restore(buildProblem(problem), checkpoint);
    return startRun({ ...JSON.parse(this.#store.readText("settings")), problem }, "job");
  }
}
