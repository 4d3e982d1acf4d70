import { isDeepStrictEqual } from "node:util";
import { type RunRequest, startRun, type Trial } from "../../src/run/index.ts";
import { allOf, type Finding, serve } from "./section.ts";

const KILLS = 5;
const REQUEST: RunRequest = {
  problem: { kind: "external", variables: [{ name: "x", size: 6, lower: -5, upper: 5 }] },
  seed: 1,
  maxEvaluations: 600,
};

function evaluate({ id, x }: Trial): { id: number; value: number } {
  return { id, value: x.reduce((total, value) => total + Math.abs(value - 1) + Math.sin(3 * value), 0) };
}

export function tells(): Promise<Finding[]> {
  return serve({}, async (api, server) => {
    const job = await api.start(REQUEST);
    let kills = 0;
    let kept = 0;
    for (let trials = await api.ask(job); trials.length > 0; trials = await api.ask(job)) {
      // Half of a batch and the rest of it take turns at being the last word before a kill.
      const told = await api.tell(job, trials.slice(kills % 2 ? 0 : trials.length >> 1).map(evaluate));
      if (kills === KILLS) continue;
      await server.restart();
      kills++;
      kept += Number(isDeepStrictEqual(await api.read(job), told));
    }
    const run = startRun(REQUEST, "job");
    for (run.advance(); run.waiting; run.advance()) {
      for (const { id, value } of run.trials().map(evaluate)) run.tell(id, value);
    }
    const identical = isDeepStrictEqual((await api.read(job)).result, run.result());
    return [
      allOf("Tells kept when `kill -9` follows the acknowledgement at once", kept, KILLS),
      allOf("That job's result bit-identical to an undisturbed run", Number(identical), 1),
    ];
  });
}
