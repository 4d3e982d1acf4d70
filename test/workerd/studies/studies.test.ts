import { runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { parse } from "csv-parse/browser/esm/sync";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Job } from "../../../src/jobs/index.ts";
import { Executor } from "../../../src/jobs/job/executor.ts";
import { optimize } from "../../../src/run/index.ts";
import { StudyRunsSchema, StudySchema } from "../../../src/schema/study.ts";
import {
  BUMPY,
  changeRecord,
  configure,
  crash,
  DAY,
  ENDLESS,
  eventually,
  isEmpty,
  NOWHERE_FINITE,
  newCaller,
  query,
  refusal,
} from "../jobs/support.ts";

const api = newCaller();
const RASTRIGIN = { kind: "cec2013", function: 12, dimension: 5 };
const SMALL = { problems: [RASTRIGIN], algorithms: ["mvmo"], runs: 3, seed: 5, maxEvaluations: 50 };
const LONG = { ...SMALL, problems: [BUMPY], runs: 20, maxEvaluations: 1e9 };

const finish = ({ id }, caller = api) => caller.get(`/v1/studies/${id}?wait=30`);
const complete = async (request) => finish(await api.post("/v1/studies", request));
const runsOf = async ({ id }, caller = api) => StudyRunsSchema.parse(await caller.get(`/v1/studies/${id}/runs`)).runs;
const withoutIds = ({ rows }) => rows.map((row) => ({ ...row, bestPoint: { ...row.bestPoint, jobId: null } }));

/** The runs, once so many have been started and their jobs exist. */
async function started(study, count, caller = api) {
  const going = () => query(caller.study(study), "SELECT 1 FROM runs WHERE checkAt > 0");
  await eventually(going, (rows) => rows.length >= count);
  return runsOf(study, caller);
}

afterEach(() => vi.restoreAllMocks());

describe("a study", () => {
  it("runs every combination, and its rows are the statistics of runs that anyone can repeat", async () => {
    const problems = [RASTRIGIN, { ...BUMPY, sense: "maximize" }];
    const request = { ...SMALL, problems, algorithms: ["mvmo", "l-shade"] };
    const { status, headers, body } = await api.send("POST", "/v1/studies", request);
    expect([status, headers.get("Location")]).toEqual([202, `/v1/studies/${body.id}`]);
    const study = StudySchema.strict().parse(await finish(body));
    expect(study).toMatchObject({ status: "completed", completedRuns: 12, failedRuns: 0, totalRuns: 12, seed: 5 });
    expect(study.rows.map((row) => `${row.problem} ${row.algorithm}`)).toEqual([
      "0 mvmo",
      "0 l-shade",
      "1 mvmo",
      "1 l-shade",
    ]);
    const runs = await runsOf(study);
    for (const [k, row] of study.rows.entries()) {
      const { problem, algorithm, bestPoint } = row;
      const repeat = ({ seed }) => optimize({ problem: problems[problem], algorithm, seed, maxEvaluations: 50 });
      const figures = runs.slice(3 * k, 3 * k + 3).map((run) => repeat(run).best[problem ? "value" : "error"]);
      const [best, median, worst] = figures.sort((a, b) => (problem ? b - a : a - b));
      expect(row).toMatchObject({ runs: 3, best, median, worst, solved: problem ? null : 0 });
      expect(row.mean).toBeCloseTo((best + median + worst) / 3, 10);
      expect(bestPoint[row.measure]).toBe(best);
      expect((await api.get(`/v1/jobs/${bestPoint.jobId}`)).result).toEqual(repeat(bestPoint));
    }
    expect(new Set(runs.slice(0, 3).map(({ seed }) => seed)).size).toBe(3);
  });

  it("repeats from its seed, at any parallelism and through crashes and lost messages", async () => {
    const request = { ...SMALL, runs: 6, seed: undefined };
    const calm = await complete(request);
    configure({ STUDY_PARALLEL_RUNS: 2 });
    const { deliver } = Executor.prototype;
    vi.spyOn(Executor.prototype, "deliver").mockImplementation(async function (...message) {
      await deliver.apply(this, message);
      await deliver.apply(this, message);
    });
    const study = await api.post("/v1/studies", { ...request, seed: calm.seed });
    for (const count of [1, 3]) {
      await eventually(
        () => api.get(`/v1/studies/${study.id}`),
        ({ completedRuns }) => completedRuns >= count,
      );
      await crash(() => api.study(study));
    }
    expect(withoutIds(await finish(study))).toEqual(withoutIds(calm));
    expect(withoutIds(await complete({ ...request, seed: "other" }))).not.toEqual(withoutIds(calm));
  });

  it("creates again a job that was lost on the way", async () => {
    const create = vi.spyOn(Job.prototype, "create").mockRejectedValueOnce(new Error("unreachable"));
    expect(await complete(SMALL)).toMatchObject({ status: "completed", completedRuns: 3, failedRuns: 0 });
    expect(create).toHaveBeenCalledTimes(4);
  });

  it("shows failed and infeasible runs, and keeps them out of its figures", async () => {
    const contradictory = { ...BUMPY, constraints: ["x[0] >= 9"] };
    const solvable = { ...BUMPY, expression: "floor(abs(x[0])/4)", optimum: 0 };
    const study = await complete({ ...SMALL, problems: [NOWHERE_FINITE, contradictory, solvable], runs: 2 });
    expect(study).toMatchObject({ status: "completed", completedRuns: 6, failedRuns: 2 });
    expect(study.rows).toMatchObject([
      { runs: 2, failed: 2, infeasible: 0, best: null, bestPoint: null },
      { runs: 2, failed: 0, infeasible: 2, best: null, bestPoint: { feasible: false } },
      { runs: 2, solved: 2, mean: 0, std: 0 },
    ]);
    expect((await runsOf(study))[0]).toMatchObject({ status: "failed", failure: { code: "no-finite-value" } });
  });

  it("counts a run as failed whose job is cancelled or deleted", async () => {
    const study = await api.post("/v1/studies", { ...LONG, runs: 2 });
    const [first, second] = await started(study, 2);
    await api.post(`/v1/jobs/${first.jobId}/cancel`);
    await api.send("DELETE", `/v1/jobs/${second.jobId}`);
    expect(await finish(study)).toMatchObject({ status: "completed", completedRuns: 2, failedRuns: 2 });
  });

  it("is listed in place of its runs, until one is extended", async () => {
    const caller = newCaller();
    const key = { "Idempotency-Key": "once" };
    const study = await finish(await caller.post("/v1/studies", SMALL, key), caller);
    expect(await caller.post("/v1/studies", SMALL, key)).toEqual(study);
    expect(await caller.get("/v1/studies")).toEqual({ studies: [study], nextPageToken: null });
    expect((await caller.get("/v1/jobs")).jobs).toEqual([]);
    const { jobId } = study.rows[0].bestPoint;
    const extended = await caller.finish(await caller.post(`/v1/jobs/${jobId}/resume`, { additionalEvaluations: 50 }));
    expect((await caller.get("/v1/jobs")).jobs).toEqual([extended]);
    expect(await finish(study, caller)).toEqual(study);
    expect(refusal(await api.send("GET", `/v1/studies/${study.id}`))).toEqual([404, "not-found"]);
  });

  it("takes half of the quota, and gives it back when cancelled", async () => {
    configure({ MAX_RUNNING_JOBS: 4 });
    const caller = newCaller();
    const study = await caller.post("/v1/studies", LONG);
    const runs = await started(study, 2, caller);
    expect(runs).toHaveLength(2);
    await caller.start(ENDLESS);
    await caller.start(ENDLESS);
    expect((await caller.send("POST", "/v1/jobs", ENDLESS)).status).toBe(429);
    const cancelled = await caller.post(`/v1/studies/${study.id}/cancel`);
    expect(cancelled).toMatchObject({ status: "cancelled", completedRuns: 0, failedRuns: 0 });
    for (const { jobId } of runs) expect((await caller.get(`/v1/jobs/${jobId}`)).status).toBe("cancelled");
    expect(await caller.post(`/v1/studies/${study.id}/cancel`)).toEqual(cancelled);
    await caller.start(ENDLESS);
  });

  it("waits while the owner's jobs fill the quota", async () => {
    configure({ MAX_RUNNING_JOBS: 1 });
    const caller = newCaller();
    const job = await caller.start(ENDLESS);
    const study = await caller.post("/v1/studies", SMALL);
    await runInDurableObject(caller.study(study), (object) => object.alarm());
    expect(await runsOf(study, caller)).toEqual([]);
    await caller.post(`/v1/jobs/${job.id}/cancel`);
    expect((await finish(study, caller)).status).toBe("completed");
  });

  it.each([
    ["deleted while it runs", LONG, (caller, study) => caller.send("DELETE", `/v1/studies/${study.id}`)],
    [
      "expired",
      { ...SMALL, runs: 10, maxEvaluations: 1 },
      async (caller, study) => {
        await changeRecord(caller.study(study), { updatedAt: Date.now() - 30 * DAY });
        await runDurableObjectAlarm(caller.study(study));
      },
    ],
  ])("leaves nothing behind when %s", async (_, request, remove) => {
    configure({ STUDY_PARALLEL_RUNS: 8 });
    const caller = newCaller();
    const study = await caller.post("/v1/studies", request);
    const runs = await (request === LONG ? started(study, 8, caller) : runsOf(await finish(study, caller), caller));
    await remove(caller, study);
    expect((await caller.send("GET", `/v1/studies/${study.id}`)).status).toBe(404);
    await eventually(() => isEmpty(caller.study(study)), Boolean);
    for (const { jobId } of runs) expect(await isEmpty(caller.job({ id: jobId }))).toBe(true);
    expect(await query(caller.roster(), "SELECT * FROM roster")).toEqual([]);
  });

  it("spares, when it expires, a run that has become its owner's own job", async () => {
    const caller = newCaller();
    const study = await finish(await caller.post("/v1/studies", SMALL), caller);
    const [{ jobId }] = await runsOf(study, caller);
    const job = await caller.finish(await caller.post(`/v1/jobs/${jobId}/resume`, { additionalEvaluations: 10 }));
    await changeRecord(caller.study(study), { updatedAt: Date.now() - 30 * DAY });
    await runDurableObjectAlarm(caller.study(study));
    await eventually(() => isEmpty(caller.study(study)), Boolean);
    expect((await caller.get("/v1/jobs")).jobs).toEqual([job]);
  });

  it("counts a run whose job is damaged as failed, and frees the quota of a damaged job", async () => {
    const caller = newCaller();
    const study = await caller.post("/v1/studies", { ...LONG, runs: 1 });
    const [{ jobId }] = await started(study, 1, caller);
    const job = await caller.start(ENDLESS);
    for (const id of [jobId, job.id]) {
      await caller.progress({ id, evaluations: 0 });
      await runInDurableObject(caller.job({ id }), async (object, { storage }) => {
        await object.stop("paused");
        storage.sql.exec("UPDATE record SET json = '{'");
      });
    }
    await query(caller.study(study), "UPDATE runs SET checkAt = 0");
    await runInDurableObject(caller.study(study), (object) => object.alarm());
    expect(await finish(study, caller)).toMatchObject({ status: "completed", failedRuns: 1 });
    await query(caller.roster(), "UPDATE roster SET checkAt = 0, running = 1, slots = 1 WHERE kind = 'job'");
    await runInDurableObject(caller.roster(), (owner) => owner.alarm());
    expect(await query(caller.roster(), "SELECT running FROM roster WHERE kind = 'job'")).toEqual([{ running: 0 }]);
  });

  it("shows the warnings of its runs", async () => {
    const problem = { ...BUMPY, constraints: ["x[0]^2 <= -1"] };
    const study = await complete({ ...SMALL, problems: [problem, RASTRIGIN] });
    const [run] = await runsOf(study);
    const { warnings, engineVersion } = (await api.get(`/v1/jobs/${run.jobId}`)).result;
    expect(run).toMatchObject({ warnings, engineVersion });
    expect(study.rows).toMatchObject([
      { warnedRuns: 3, warnings: expect.arrayContaining(warnings) },
      { warnedRuns: 0 },
    ]);
    expect(study.warnings).toEqual([expect.stringContaining("3 of the runs")]);
  });

  it.each([
    [{ problems: [RASTRIGIN, { ...BUMPY, expression: "2x" }] }, "invalid-expression", "/problems/1/expression"],
    [{ problems: [{ kind: "external", variables: BUMPY.variables }] }, "invalid-request", "/problems/0/kind"],
    [{ problems: [] }, "invalid-request", "/problems"],
    [{ algorithms: ["mvmo", "mvmo"] }, "invalid-request", "/algorithms"],
    [{ algorithms: ["mvmo", "auto"], runs: 5001 }, "invalid-request", "/runs"],
    [{ problems: [{ ...BUMPY, data: { y: new Array(60_000).fill(1) } }], runs: 10_000 }, "invalid-request", "/runs"],
  ])("refuses faulty request %#", async (change, code, pointer) => {
    expect(refusal(await api.send("POST", "/v1/studies", { ...SMALL, ...change }))).toEqual([422, code, pointer]);
  });
});

describe("CSV", () => {
  it("keeps text as text and numbers as numbers", async () => {
    const problem = { ...BUMPY, expression: "a = 1;\n-max(a, x[0]) - 2" };
    const study = await complete({ ...SMALL, problems: [problem, NOWHERE_FINITE], runs: 1 });
    const { headers, body } = await api.send("GET", `/v1/studies/${study.id}`, undefined, { Accept: "text/csv" });
    expect(headers.get("Content-Type")).toBe("text/csv; charset=utf-8");
    expect(await api.get(`/v1/studies/${study.id}?format=csv`)).toBe(body);
    expect(body).toMatch(/^problem,algorithm,runs,best,worst,mean,median,std,solved,/);
    const [row, failed] = parse(body, { columns: true });
    expect(study.rows[0].best).toBeLessThan(0);
    expect(Number(row.best)).toBe(study.rows[0].best);
    expect(row.description).toBe("minimize a = 1, -max(a, x[0]) - 2");
    expect(JSON.parse(row.bestX)).toEqual(study.rows[0].bestPoint.x);
    expect(failed).toMatchObject({ best: "", failed: "1", bestX: "" });
    const runs = parse(await api.get(`/v1/studies/${study.id}/runs?format=csv`), { columns: true });
    expect(runs).toMatchObject([{ value: row.best, feasible: "true", failure: "" }, { failure: "no-finite-value" }]);
  });
});
