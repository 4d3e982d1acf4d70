import type { Run } from "../../run/index.ts";
import type { TrialResult } from "../../schema/trials.ts";
import { type Reply, refuse } from "../reply.ts";

/** Every value that a job was ever told, so that a repeat can be checked however late it comes. */
export class ToldValues {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** The results that are new, each once. A single conflict or unknown trial refuses them all. */
  newResults(results: readonly TrialResult[], openTrials: () => ReturnType<Run["trials"]>): Reply<TrialResult[]> {
    const fresh = new Map<number, number | null>();
    let open: Set<number> | undefined;
    for (const [k, { id, value }] of results.entries()) {
      const earlier = fresh.has(id) ? fresh.get(id) : this.#valueOf(id);
      if (earlier === value) continue;
      if (earlier !== undefined) {
        const detail = `Trial ${id} already has the value ${earlier}, not ${value}. Nothing was changed.`;
        return refuse("wrong-state", detail, `/results/${k}/value`);
      }
      open ??= new Set(openTrials().map((trial) => trial.id));
      if (!open.has(id)) {
        return refuse(
          "invalid-request",
          `This job has not asked for a trial ${id}. Nothing was changed.`,
          `/results/${k}/id`,
        );
      }
      fresh.set(id, value);
    }
    return { value: Array.from(fresh, ([id, value]) => ({ id, value })) };
  }

  add(results: readonly TrialResult[]): void {
    for (const { id, value } of results) this.#sql.exec("INSERT INTO told VALUES (?, ?)", id, value);
  }

  #valueOf(id: number): number | null | undefined {
    return this.#sql.exec<{ value: number | null }>("SELECT value FROM told WHERE trial = ?", id).toArray()[0]?.value;
  }
}
