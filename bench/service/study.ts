import { optimize } from "../../src/run/index.ts";
import type { StudyRequest, StudyRun } from "../../src/schema/study.ts";
import { cec2013 } from "./problems.ts";
import { allOf, type Finding, serve, timed } from "./section.ts";

const REQUEST = {
  problems: Array.from({ length: 28 }, (_, k) => cec2013(k + 1, 10)),
  algorithms: ["ipog-mvmo", "mvmo"],
  runs: 50,
  seed: 1,
  maxEvaluations: 200,
} satisfies StudyRequest;

function repeats({ problem, algorithm, seed, error }: StudyRun): boolean {
  const { problems, maxEvaluations } = REQUEST;
  return optimize({ problem: problems[problem], algorithm, seed, maxEvaluations }).best.error === error;
}

export function study(): Promise<Finding[]> {
  return serve({}, async (api, server) => {
    const started = await api.startStudy(REQUEST);
    const total = started.totalRuns;
    const [before, { completedRuns }] = await timed(() => api.reachRuns(started, total / 3));
    await server.restart();
    const [after, { rows }] = await timed(() => api.finishStudy(started));
    const { runs } = await api.call<{ runs: StudyRun[] }>("GET", `/v1/studies/${started.id}/runs`);
    const whole = rows.filter((row) => row.runs === REQUEST.runs && row.failed === 0);
    const seconds = (before + after) / 1000;
    return [
      { what: "Runs that had ended at the `kill -9`", measured: `${completedRuns} of ${total}` },
      allOf(`Rows with exactly ${REQUEST.runs} runs, none failed`, whole.length, rows.length),
      allOf("Runs whose error is that of an undisturbed run under Node", runs.filter(repeats).length, total),
      { what: "Time, less the restart", measured: `${seconds.toFixed(0)} s, ${(total / seconds).toFixed(0)} runs/s` },
    ];
  });
}
