import { type Result, type Run, readStoredResult } from "../../run/index.ts";
import { keepRun, newHandle, type RunHandle, restoreRun, type SavedRun, takeRun } from "../compute/live-runs.ts";
import type { RunState } from "../compute/slice.ts";
import { decodeStored } from "../shared/damage.ts";
import type { Store } from "../shared/store.ts";
import type { JobRecord } from "./record.ts";

/** A job's run in storage. Its result is stored beside the checkpoint, so that reading it needs no engine. */
export class StoredRun {
  /** New for each instance of the object, because a run that an earlier one kept may be ahead of what was committed. */
  handle: RunHandle = newHandle();
  /** The lane that computed its last slice. */
  lane: number | undefined;
  readonly #store: Store<JobRecord>;
  #checkpointBytes = 0;

  constructor(store: Store<JobRecord>) {
    this.#store = store;
  }

  result(): Result | null {
    const text = this.#store.readText("result");
    return decodeStored(() => readStoredResult(text || "null"));
  }

  /** As JSON, joined from the two stored objects: a problem may be megabytes long. */
  request(): string {
    return `{"problem":${this.#store.readText("problem")},${this.#store.readText("settings").slice(1)}`;
  }

  load(): SavedRun {
    const problem = this.#store.readText("problem");
    const checkpoint = this.#store.readBlob("checkpoint");
    this.#checkpointBytes = checkpoint?.length ?? 0;
    return checkpoint ? { problem, checkpoint } : { problem, settings: this.#store.readText("settings") };
  }

  /** Lends the run to `work`, which has to `save` whatever it changes. */
  use<Value>(work: (run: Run) => Value): Value {
    const run = takeRun(this.handle) ?? this.#restore();
    const value = work(run);
    keepRun(this.handle, run, this.#checkpointBytes);
    return value;
  }

  save({ handle, checkpoint, result }: RunState): void {
    this.#store.writeBlob("checkpoint", checkpoint);
    this.#store.writeText("result", result);
    this.#checkpointBytes = checkpoint.length;
    this.handle = handle;
  }

  /** Drops the run from memory, so that its next use starts from storage. */
  forget(): void {
    takeRun(this.handle);
    this.handle = { ...newHandle(), id: this.handle.id };
  }

  #restore(): Run {
    const saved = this.load();
    return decodeStored(() => restoreRun(saved));
  }
}
