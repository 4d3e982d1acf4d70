import { measuredFault } from "../../evaluate/external.ts";
import type { TrialResult } from "../../schema/trials.ts";
import { type Reply, refuse } from "../reply.ts";

/** A result, with its place in the request where that is not its place in the list at hand. */
export type Told = TrialResult & { at?: number };

/** What a job's run is waiting to be told. */
export interface Expected {
  ids: ReadonlySet<number>;
  measuredConstraints: number;
}

/** As the table holds it. The constraints are JSON, or null where there are none or the trial failed. */
type Answer = { value: number | null; constraints: string | null };

function answerOf({ value, constraints }: TrialResult): Answer {
  return { value, constraints: value !== null && constraints?.length ? JSON.stringify(constraints) : null };
}

/** Every value that a job was ever told, so that a repeat can be checked however late it comes. */
export class ToldValues {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** The results that are new, each once. A single conflict, unknown trial or wrong count refuses them all. */
  newResults(results: readonly Told[], readExpected: () => Expected): Reply<Told[]> {
    const answers = this.#answersTo(results);
    const fresh: Told[] = [];
    let expected: Expected | undefined;
    for (const [k, result] of results.entries()) {
      const { id, value, constraints, at = k } = result;
      const refusal = (code: "wrong-state" | "invalid-request", field: keyof TrialResult, detail: string) =>
        refuse(code, `${detail} Nothing was changed.`, `/results/${at}/${field}`);
      const earlier = answers.get(id);
      if (earlier) {
        if (earlier.value !== value) {
          return refusal("wrong-state", "value", `Trial ${id} already has the value ${earlier.value}, not ${value}.`);
        }
        if (earlier.constraints === answerOf(result).constraints) continue;
        return refusal("wrong-state", "constraints", `Trial ${id} was told with other constraints.`);
      }
      expected ??= readExpected();
      if (!expected.ids.has(id)) return refusal("invalid-request", "id", `This job has not asked for a trial ${id}.`);
      const fault = measuredFault(expected.measuredConstraints, value, constraints);
      if (fault) return refusal("invalid-request", "constraints", fault);
      answers.set(id, answerOf(result));
      fresh.push(result);
    }
    return { value: fresh };
  }

  add(results: readonly TrialResult[]): void {
    for (const result of results) {
      const { value, constraints } = answerOf(result);
      this.#sql.exec("INSERT INTO told VALUES (?, ?, ?)", result.id, value, constraints);
    }
  }

  #answersTo(results: readonly TrialResult[]): Map<number, Answer> {
    const query = "SELECT trial, value, constraints FROM told WHERE trial IN (SELECT value FROM json_each(?))";
    const rows = this.#sql.exec<Answer & { trial: number }>(query, JSON.stringify(results.map(({ id }) => id)));
    return new Map(rows.toArray().map((row) => [row.trial, row]));
  }
}
