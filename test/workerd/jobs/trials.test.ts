import { describe, expect, it } from "vitest";
import { startRun } from "../../../src/run/index.ts";
import { TrialsSchema } from "../../../src/schema/trials.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { configure, crash, newCaller, refusal, SHORT } from "./support.ts";

const api = newCaller();
const problem = {
  kind: "external",
  variables: [
    { name: "v", size: 2, lower: -5, upper: 5 },
    { name: "n", lower: 0, upper: 9, integer: true },
  ],
  sense: "maximize",
};
const start = [
  [0, 0, 0],
  [1, 2, 3],
  [-4, 4, 9],
];
const request = { problem, start, seed: 1, maxEvaluations: 60 };

const simulate = ({ id, variables: { v, n } }) => ({
  id,
  value: v[0] < -3 ? null : -((v[0] - 1) ** 2) - (v[1] + 2) ** 2 - (n - 4) ** 2,
});
const ask = async ({ id }) => TrialsSchema.strict().parse(await api.post(`/v1/jobs/${id}/ask`));
const tell = ({ id }, results) => api.send("POST", `/v1/jobs/${id}/tell`, { results });

function inProcess(settings) {
  const run = startRun(settings, "job");
  for (run.advance(); run.waiting; run.advance()) {
    for (const { id, value } of run.trials().map(simulate)) run.tell(id, value);
  }
  return run.result();
}

describe("measured constraints", () => {
  const measured = {
    problem: { ...problem, measuredConstraints: 2, constraints: ["v[0] + n <= 6"] },
    batchSize: 4,
    seed: 1,
  };

  it("are kept through a crash, and a repeat must agree with them", async () => {
    const job = await api.start(measured);
    const { trials } = await ask(job);
    expect(trials.map(({ x }) => x[0] + x[2] <= 6)).toEqual([true, true, true, true]);
    const results = [
      { id: 1, value: 9, constraints: [0.5, -1] },
      { id: 2, value: null },
      { id: 3, value: 1, constraints: [-2, -3] },
    ];
    expect((await tell(job, results)).status).toBe(200);
    await crash(() => api.job(job));
    const { result } = await api.post(`/v1/jobs/${job.id}/tell`, { results });
    expect(result.best).toMatchObject({ value: 1, feasible: true, constraints: [{}, { slack: 2 }, { slack: 3 }] });
    for (const [told, status] of [
      [{ id: 1, value: 9, constraints: [0.5, -2] }, 409],
      [{ id: 4, value: 9, constraints: [0.5] }, 422],
      [{ id: 4, value: 9 }, 422],
    ]) {
      const { status: given, body } = await tell(job, [told]);
      expect([given, body.errors[0].pointer]).toEqual([status, "/results/0/constraints"]);
    }
  });
});

describe("ask and tell", () => {
  it.each(ALGORITHM_NAMES)(
    "gives one result with %s, in any order, in parts, twice and through crashes",
    async (algorithm) => {
      const job = await api.start({ ...request, algorithm });
      for (let round = 0, { trials } = await ask(job); trials.length > 0; round++, { trials } = await ask(job)) {
        expect(trials.every(({ x }) => Number.isInteger(x[2]))).toBe(true);
        const results = trials.map(simulate).reverse();
        await tell(job, results.slice(0, results.length >> 1));
        if (round < 3) await crash(() => api.job(job));
        expect((await tell(job, results)).status).toBe(200);
      }
      expect(await ask(job)).toEqual({ trials: [], status: "completed" });
      expect((await api.finish(job)).result).toEqual(inProcess({ ...request, algorithm }));
    },
  );

  it("starts with the caller's points, and repeats the trials that are still open", async () => {
    const job = await api.start(request);
    const { trials, status } = await ask(job);
    expect([job.status, status]).toEqual(["waiting", "waiting"]);
    expect(trials.map(({ x }) => x)).toEqual(start);
    const { body } = await tell(job, [{ id: 2, value: 7 }]);
    expect(body).toMatchObject({ status: "waiting", evaluations: 1, result: { best: { x: start[1], value: 7 } } });
    expect((await ask(job)).trials).toEqual([trials[0], trials[2]]);
  });

  it("hands out a huge batch in parts", async () => {
    const variables = Array.from({ length: 256 }, (_, k) => ({ name: `${"v".repeat(90)}${k}`, lower: 0, upper: 1 }));
    const points = Array.from({ length: 100 }, (_, k) => new Array(256).fill(k / 100));
    const job = await api.start({ problem: { kind: "external", variables }, start: points });
    const { trials } = await ask(job);
    expect(trials.length).toBeLessThan(100);
    await tell(
      job,
      trials.map(({ id }) => ({ id, value: id })),
    );
    expect((await ask(job)).trials.map(({ x }) => x)).toEqual(points.slice(trials.length));
  });

  it("waits for a solver that needs several slices to come up with trials", async () => {
    configure({ JOB_SLICE_WORK: 1 });
    const job = await api.start(request);
    await tell(job, (await ask(job)).trials.map(simulate));
    expect((await ask(job)).trials[0].id).toBe(4);
  });

  it("changes nothing if any entry conflicts, even with an earlier batch, or is unknown", async () => {
    const job = await api.start(request);
    const earlier = (await ask(job)).trials.map(simulate);
    await tell(job, earlier);
    const open = await ask(job);
    const before = await api.finish(job);
    const good = simulate(open.trials[0]);
    const conflict = [409, "wrong-state", "/results/1/value"];
    const unknown = [422, "invalid-request", "/results/1/id"];
    for (const [bad, expected] of [
      [{ id: 1, value: 0.5 }, conflict],
      [{ id: 1, value: null }, conflict],
      [{ id: 3, value: 0 }, conflict],
      [{ id: good.id, value: 0.5 }, conflict],
      [{ id: 0, value: 1 }, unknown],
      [{ id: open.trials.at(-1).id + 1, value: 1 }, unknown],
      [{ id: good.id }, [422, "invalid-request", "/results/1/value"]],
    ]) {
      expect(refusal(await tell(job, [good, bad])), JSON.stringify(bad)).toEqual(expected);
    }
    expect((await tell(job, earlier)).body).toEqual(before);
    expect(await ask(job)).toEqual(open);
  });

  it("gives the next trials with a tell that asks for them, as long as the job waits", async () => {
    const job = await api.start(request);
    let told = await ask(job);
    while (told.trials) {
      expect(await ask(job)).toEqual({ trials: told.trials, status: "waiting" });
      told = await api.post(`/v1/jobs/${job.id}/tell?ask=true`, { results: told.trials.slice(0, 2).map(simulate) });
    }
    expect(told).toEqual(await api.finish(job));
    expect(told.result).toEqual(inProcess(request));
  });

  it("takes a very long list whole or not at all, and names a fault by its place in it", async () => {
    const job = await api.start(request);
    const [first, ...others] = (await ask(job)).trials.map(simulate);
    const results = [...Array(12_000).fill(first), ...others];
    const conflict = await tell(job, [others[0], ...results.slice(0, 11_000), { ...others[0], value: 0.5 }]);
    expect(refusal(conflict)).toEqual([409, "wrong-state", "/results/11001/value"]);
    expect((await api.finish(job)).evaluations).toBe(0);
    expect((await tell(job, results)).body.evaluations).toBe(3);
    expect(refusal(await tell(job, [...results, { id: 999, value: 0 }]))[2]).toBe("/results/12002/id");
  });

  it("keeps values that arrive during a pause, and takes none after a cancel", async () => {
    const job = await api.start(request);
    const results = (await ask(job)).trials.map(simulate);
    await api.post(`/v1/jobs/${job.id}/pause`);
    expect(refusal(await api.send("POST", `/v1/jobs/${job.id}/ask`))).toEqual([409, "wrong-state"]);
    expect((await tell(job, results)).body).toMatchObject({ status: "paused", evaluations: 3 });
    await api.post(`/v1/jobs/${job.id}/resume`);
    const { trials } = await ask(job);
    await api.post(`/v1/jobs/${job.id}/cancel`);
    expect(refusal(await tell(job, trials.map(simulate)))).toEqual([409, "wrong-state"]);
    expect((await tell(job, results)).status).toBe(200);
    expect(await ask(job)).toEqual({ trials: [], status: "cancelled" });
  });

  it("fails if every trial does, and can then be extended", async () => {
    const job = await api.start({ ...request, maxEvaluations: 3 });
    const failures = [1, 2, 3].map((id) => ({ id, value: null }));
    expect((await tell(job, failures)).body).toMatchObject({ status: "failed", failure: { code: "no-finite-value" } });
    await api.post(`/v1/jobs/${job.id}/resume`, { additionalEvaluations: 5 });
    expect((await ask(job)).trials[0].id).toBe(4);
  });

  it("is refused by a job that evaluates its own objective", async () => {
    expect(refusal(await tell(await api.start(SHORT), [{ id: 1, value: 0 }]))).toEqual([409, "wrong-state"]);
  });
});
