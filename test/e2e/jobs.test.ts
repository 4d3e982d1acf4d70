import { expect, it, onTestFinished } from "vitest";
import { optimize } from "../../src/run/index.ts";
import { JobClient } from "../support/jobs.ts";
import { startServer } from "../support/server.ts";

const problem = { kind: "cec2013", function: 15, dimension: 10 };

it("loses no job, tell or run of a study to kill -9", async () => {
  const server = await startServer({ vars: { JOB_SLICE_WORK: 500_000, STUDY_PARALLEL_RUNS: 2 } });
  onTestFinished(() => server.stop());
  const api = new JobClient(server);
  const request = { problem, algorithm: "mvmo", seed: 1, maxEvaluations: 50_000 };
  const variables = [{ name: "x", lower: 0, upper: 1 }];
  const external = await api.start({ problem: { kind: "external", variables }, start: [[0], [1]] });
  const study = await api.startStudy({ problems: [problem], algorithms: ["mvmo"], runs: 8, maxEvaluations: 3000 });
  await api.reachRuns(study, 1);
  const job = await api.reach(await api.start(request), 1);
  const told = await api.tell(external, [{ id: 2, value: 0.25 }]);
  const killedAt = Date.now();
  await server.restart();

  expect(await api.read(external)).toEqual(told);
  expect((await api.ask(external)).map(({ id }) => id)).toEqual([1]);
  const done = await api.finish(job);
  expect(Date.parse(done.updatedAt)).toBeGreaterThan(killedAt);
  expect(done.result).toEqual(optimize(request, "job"));
  expect(await api.finishStudy(study)).toMatchObject({
    status: "completed",
    completedRuns: 8,
    rows: [{ runs: 8, failed: 0 }],
  });
});
