import { evictDurableObject, runDurableObjectAlarm, runInDurableObject } from "cloudflare:test";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Executor } from "../../../src/jobs/job/executor.ts";
import { STRIKE_LIMIT } from "../../../src/jobs/job/strikes.ts";
import { Store } from "../../../src/jobs/shared/store.ts";
import { Task } from "../../../src/jobs/shared/task.ts";
import { optimize, Run } from "../../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { BUMPY, changeRecord, configure, crash, ENDLESS, eventually, newCaller, query, SHORT } from "./support.ts";

const api = newCaller();

afterEach(() => vi.restoreAllMocks());

/** Fires a job's alarms without waiting for them, until it stops. */
function hurry(job) {
  return eventually(
    async () => {
      await runDurableObjectAlarm(api.job(job)).catch(() => {});
      return api.get(`/v1/jobs/${job.id}`);
    },
    ({ status }) => status !== "running",
  );
}

describe("a job gives the bits of one uninterrupted run", () => {
  const problem = { ...BUMPY, constraints: ["x[0] + x[1] >= 1"] };

  it.each([20_000, 700_000, 1e9])("in slices of %d work units", async (work) => {
    configure({ JOB_SLICE_WORK: work });
    const request = { problem, seed: "slices", maxEvaluations: 600, start: [[1, 1, 1, 1]] };
    expect((await api.finish(await api.start(request))).result).toEqual(optimize(request));
  });

  it.each(ALGORITHM_NAMES)("through pauses, evictions, crashes and repeated alarms, with %s", async (algorithm) => {
    configure({ JOB_SLICE_WORK: 1 });
    const request = { problem, algorithm, seed: 2, maxEvaluations: 2000 };
    let job = await api.start(request);
    for (let round = 0; round < 2; round++) {
      job = await api.progress(job);
      await api.post(`/v1/jobs/${job.id}/pause`);
      await evictDurableObject(api.job(job));
      job = await api.progress(await api.post(`/v1/jobs/${job.id}/resume`));
      await runInDurableObject(api.job(job), (object) => Promise.all([object.alarm(), object.alarm()]));
      await crash(() => api.job(job));
    }
    configure({ JOB_SLICE_WORK: 1e6 });
    expect((await api.finish(job)).result).toEqual(optimize(request));
  });

  it("when a commit fails halfway", async () => {
    const request = { ...SHORT, maxEvaluations: 3000 };
    const job = await api.progress(await api.start(request));
    const write = vi.spyOn(Store.prototype, "writeText").mockImplementationOnce(() => {
      throw new Error("disk full");
    });
    expect((await api.finish(job)).result).toEqual(optimize(request));
    expect(write.mock.results[0].type).toBe("throw");
  });
});

describe("a stalled chain of alarms", () => {
  async function stall() {
    const job = await api.start({ ...SHORT, maxEvaluations: 3000 });
    await api.post(`/v1/jobs/${job.id}/pause`);
    await runInDurableObject(api.job(job), (_, { storage }) => storage.deleteAlarm());
    await changeRecord(api.job(job), { status: "running" });
    await evictDurableObject(api.job(job));
    return job;
  }

  it("is restarted by a read", async () => {
    expect((await api.finish(await stall())).status).toBe("completed");
  });

  it("is restarted by the owner's watchdog when nobody reads", async () => {
    const job = await stall();
    await query(api.roster(), "UPDATE roster SET checkAt = 0");
    await runInDurableObject(api.roster(), (owner) => owner.alarm());
    const status = () => query(api.job(job), "SELECT json ->> 'status' AS status FROM record");
    expect(await eventually(status, ([row]) => row.status !== "running")).toEqual([{ status: "completed" }]);
  });
});

describe("a slice that keeps failing", () => {
  it("by throwing fails the job with its reason and result, and the job can be resumed to the same bits", async () => {
    const request = { ...SHORT, maxEvaluations: 5000 };
    const job = await api.progress(await api.start(request));
    const advance = vi.spyOn(Run.prototype, "advance").mockImplementation(() => {
      throw new Error("matrix is singular");
    });
    const failed = await hurry(job);
    expect(failed).toMatchObject({ status: "failed", failure: { code: "slice-failed" } });
    expect(failed.failure.detail).toContain("matrix is singular");
    expect(failed.result.evaluations).toBeGreaterThanOrEqual(job.evaluations);
    advance.mockRestore();
    expect((await api.post(`/v1/jobs/${job.id}/resume`)).failure).toBeNull();
    expect((await api.finish(job)).result).toEqual(optimize(request));
  });

  it("by taking its object down fails the job too", async () => {
    const job = await api.progress(await api.start(ENDLESS));
    const commit = vi.spyOn(Executor.prototype, "update").mockImplementation(function (record, changes, alongside) {
      if (changes.status === "failed") return Task.prototype.update.call(this, record, changes, alongside);
      this.ctx.abort("out of memory");
    });
    const read = async () => {
      await runDurableObjectAlarm(api.job(job)).catch(() => {});
      return (await api.send("GET", `/v1/jobs/${job.id}`)).body;
    };
    const failed = await eventually(read, ({ status }) => status === "failed");
    expect(failed.failure).toMatchObject({ code: "slice-failed", detail: expect.stringContaining("memory or time") });
    expect(failed.result.evaluations).toBeGreaterThanOrEqual(job.evaluations);
    expect(commit.mock.calls.length).toBeGreaterThanOrEqual(STRIKE_LIMIT);
  });

  it("is not confused with restarts, however many", async () => {
    let job = await api.start(ENDLESS);
    for (let restart = 0; restart <= STRIKE_LIMIT; restart++) {
      await crash(() => api.job(job));
      job = await api.progress(job);
    }
    expect(job.status).toBe("running");
  });
});

describe("storage", () => {
  it("splits a large problem over rows below 2 MB", async () => {
    const y = Array.from({ length: 120_000 }, (_, k) => Math.sin(k) / 1e3);
    const expression = "sum((a - y[i])^2 for i in 0..len(y)-1)";
    const problem = { kind: "expression", expression, variables: [{ name: "a", lower: -1, upper: 2 }], data: { y } };
    const request = { problem, seed: 1, maxEvaluations: 5 };
    const job = await api.finish(await api.start(request));
    const [sizes] = await query(
      api.job(job),
      "SELECT max(length(bytes)) AS row, sum(length(bytes)) AS total FROM blobs",
    );
    expect(sizes.total).toBeGreaterThan(2e6);
    expect(sizes.row).toBeLessThan(2e6);
    expect(job.result).toEqual(optimize(request));
  });

  it("serves a finished job without its problem or checkpoint", async () => {
    const job = await api.finish(await api.start(SHORT));
    await query(api.job(job), "DELETE FROM blobs WHERE name != 'result'");
    await evictDurableObject(api.job(job));
    expect(await api.get(`/v1/jobs/${job.id}`)).toEqual(job);
  });

  it("of a later format is left untouched", async () => {
    const job = await api.finish(await api.start(SHORT));
    await query(api.job(job), "UPDATE record SET format = format + 1");
    await expect(runInDurableObject(api.job(job), (object) => object.alarm())).rejects.toThrow(/stored in format/);
    await query(api.job(job), "UPDATE record SET format = format - 1");
    expect(await api.get(`/v1/jobs/${job.id}`)).toEqual(job);
  });
});
