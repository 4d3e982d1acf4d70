import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { optimize } from "../../src/run/index.ts";
import { bulkyCall, HEAVY_CALL, send } from "../support/calls.ts";
import { JobClient, storedFiles } from "../support/jobs.ts";
import { type Server, startServer } from "../support/server.ts";

const PATIENCE = { timeout: 60_000 };
const problem = { kind: "cec2013", function: 15, dimension: 10 };
const SHORT = { problem, algorithm: "mvmo", seed: 1, maxEvaluations: 200 };
const STUDY = { problems: [problem], algorithms: ["mvmo"], runs: 2, maxEvaluations: 200 };

function change(file, statement) {
  const database = new DatabaseSync(file);
  database.exec(statement);
  database.close();
}

const DAMAGES = {
  "is no database": (file) => writeFileSync(file, "not a database ".repeat(500)),
  "has garbled pages": (file) => writeFileSync(file, readFileSync(file).fill(0xa5, 4096)),
  "is cut short": (file) => writeFileSync(file, readFileSync(file).subarray(0, 6000)),
  "is empty": (file) => writeFileSync(file, ""),
  "has a garbled record": (file) => change(file, "UPDATE record SET json = '{'"),
  "has a garbled result": (file) => change(file, "UPDATE blobs SET bytes = x'7b' WHERE name = 'result'"),
};

describe("damaged files", () => {
  let server: Server;
  let api: JobClient;
  let files: Record<string, string>;
  const jobs = {};
  const studies = {};
  const remove = async (path) => (await send(server, path, { method: "DELETE" })).status;
  const listed = async () => (await api.call("GET", "/v1/jobs")).jobs;

  beforeAll(async () => {
    server = await startServer({ prebuilt: true, flags: ["--workers", "1"] });
    api = new JobClient(server);
    for (const name of ["whole", "checkpoint", ...Object.keys(DAMAGES)])
      jobs[name] = await api.finish(await api.start(SHORT));
    for (const name of ["damaged", "extended", "withDamagedRun"])
      studies[name] = await api.finishStudy(await api.startStudy(STUDY));
    await server.kill();
    files = storedFiles(server);
    for (const [name, damage] of Object.entries(DAMAGES)) damage(files[jobs[name].id]);
    change(files[jobs.checkpoint.id], "UPDATE blobs SET bytes = x'00' WHERE name = 'checkpoint'");
    for (const id of [studies.damaged.id, `${studies.withDamagedRun.id}-0`]) DAMAGES["is no database"](files[id]);
    change(
      files[studies.extended.id],
      `UPDATE runs SET engineVersion = '0.0.9', warnings = '["Mind this."]' WHERE number = 1`,
    );
    await server.restart();
  });
  afterAll(() => server?.stop());

  test("leave the listing whole", async () => {
    const failed = Object.keys(DAMAGES).map(() => "failed");
    expect((await listed()).map(({ status }) => status).reverse()).toEqual(["completed", "completed", ...failed]);
    expect(await api.read(jobs.whole)).toEqual(jobs.whole);
  });

  test.each(Object.keys(DAMAGES))("a job whose file %s shows as failed, and can be deleted", async (name) => {
    const { id } = jobs[name];
    const path = `/v1/jobs/${id}`;
    expect(await api.read({ id })).toMatchObject({
      status: "failed",
      failure: { detail: expect.stringContaining("damaged") },
    });
    expect((await send(server, `${path}/cancel`, { method: "POST" })).body.code).toBe("wrong-state");
    expect(await remove(path)).toBe(204);
    expect((await send(server, path)).status).toBe(404);
    expect((await listed()).map((job) => job.id)).not.toContain(id);
  });

  test("a job with a garbled checkpoint keeps its result, and says why it cannot go on", async () => {
    const { body } = await send(server, `/v1/jobs/${jobs.checkpoint.id}/resume`, {
      body: { additionalEvaluations: 9 },
    });
    expect(body).toMatchObject({ code: "wrong-state", detail: expect.stringContaining("damaged") });
    expect(await api.read(jobs.checkpoint)).toEqual(jobs.checkpoint);
  });

  test("a damaged study says so, and can be deleted", async () => {
    const page = await api.call("GET", "/v1/studies");
    expect(page.studies.at(-1)).toMatchObject({
      id: studies.damaged.id,
      warnings: [expect.stringContaining("damaged")],
    });
    expect(await remove(`/v1/studies/${studies.damaged.id}`)).toBe(204);
    expect((await api.call("GET", "/v1/studies")).studies).toHaveLength(2);
  });

  test("deleting a study deletes its damaged run", async () => {
    const { id } = studies.withDamagedRun;
    expect(await remove(`/v1/studies/${id}`)).toBe(204);
    expect(existsSync(files[`${id}-0`])).toBe(false);
  });

  test("a study shows its runs' warnings, and that they came from two engines", async () => {
    const { engineVersion } = jobs.whole.result;
    expect(studies.extended).toMatchObject({ engineVersions: [engineVersion], warnings: [] });
    expect(await api.readStudy(studies.extended)).toMatchObject({
      engineVersions: ["0.0.9", engineVersion],
      warnings: [expect.stringContaining(`0.0.9 and ${engineVersion}`), expect.stringContaining("1 of the runs")],
      rows: [{ warnedRuns: 1, warnings: ["Mind this."] }],
    });
  });

  test("deleting a study spares a run that has become its owner's own job", async () => {
    const [kept, gone] = [0, 1].map((run) => ({ id: `${studies.extended.id}-${run}` }));
    await api.call("POST", `/v1/jobs/${kept.id}/resume`, { additionalEvaluations: 100 });
    const extended = await api.finish(kept);
    expect(await remove(`/v1/studies/${studies.extended.id}`)).toBe(204);
    await expect.poll(async () => (await send(server, `/v1/jobs/${gone.id}`)).status, PATIENCE).toBe(404);
    expect((await listed())[0]).toEqual(extended);
  });

  test("damage to the alarms or to a list of jobs is named, and --repair mends both", async () => {
    const before = await listed();
    await server.kill();
    const owner = files["(open)"];
    const garble = (file) => {
      rmSync(`${file}-wal`, { force: true });
      DAMAGES["is no database"](file);
    };
    garble(owner);
    await server.restart();
    expect((await send(server, "/v1/jobs")).body).toMatchObject({
      status: 503,
      detail: expect.stringContaining("--repair"),
    });
    await server.kill();
    garble(join(dirname(files[jobs.whole.id]), "metadata.sqlite"));
    await expect(server.restart()).rejects.toThrow(/metadata\.sqlite is damaged.*--repair/);

    const repaired = await startServer({ persistTo: server.persistTo, prebuilt: true, flags: ["--repair"] });
    onTestFinished(() => repaired.stop());
    const after = (await send(repaired, "/v1/jobs")).body.jobs;
    expect(new Set(after)).toEqual(new Set(before));
  });
});

test("a running job or study whose file is emptied shows as damaged, frees its place and can be deleted", async () => {
  const server = await startServer({ prebuilt: true, vars: { MAX_RUNNING_JOBS: 2 }, flags: ["--workers", "1"] });
  onTestFinished(() => server.stop());
  const api = new JobClient(server);
  const endless = { ...SHORT, maxEvaluations: 1e9 };
  const [lost, whole] = [await api.start(endless), await api.start(endless)];
  const study = await api.startStudy(STUDY);
  await server.kill();
  const files = storedFiles(server);
  for (const { id } of [lost, study]) DAMAGES["is empty"](files[id]);
  await server.restart();

  const statuses = async () => (await api.call("GET", "/v1/jobs")).jobs.map(({ status }) => status);
  const damaged = expect.stringContaining("damaged");
  expect(await api.read(lost)).toMatchObject({ status: "failed", failure: { detail: damaged } });
  expect(await api.readStudy(study)).toMatchObject({ status: "cancelled", warnings: [damaged] });
  expect(await statuses()).toEqual(["running", "failed"]);
  for (const path of [`/v1/jobs/${lost.id}`, `/v1/studies/${study.id}`]) {
    expect((await send(server, path, { method: "DELETE" })).status).toBe(204);
    expect((await send(server, path)).status).toBe(404);
  }
  await api.finish(await api.start(SHORT));
  expect(await statuses()).toEqual(["completed", "running"]);
  expect((await api.read(whole)).evaluations).toBeGreaterThan(0);
});

/** Gives the server a state folder that is a small file system of its own, which only Linux can do. */
function onOwnDisk(options) {
  // The folder is the last of the server's arguments.
  const script = `for last; do :; done; mount -t tmpfs -o ${options} none "$last" && exec "$@"`;
  return ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh"];
}

describe.runIf(spawnSync("unshare", ["--map-root-user", "--mount", "true"]).status === 0)("a disk", () => {
  test("that is read-only is named at the start", async () => {
    await expect(startServer({ prebuilt: true, wrapper: onOwnDisk("ro") })).rejects.toThrow(/read-only file system/);
  });

  test("that is full is named, loses nothing, and is freed by deleting a job", async () => {
    const server = await startServer({ prebuilt: true, wrapper: onOwnDisk("size=32m") });
    onTestFinished(() => server.stop());
    const api = new JobClient(server);
    const large = await api.finish(await api.start({ ...bulkyCall(), maxEvaluations: 5 }));
    const request = { ...HEAVY_CALL, maxEvaluations: 30_000 };
    const running = await api.start(request);
    const folder = `/proc/${server.pid}/root${server.persistTo}`;
    const { bfree, bsize } = statfsSync(folder);
    expect(() => writeFileSync(join(folder, "filler"), new Uint8Array(2 * bfree * bsize))).toThrow(/ENOSPC/);

    const full = { status: 503, code: "unavailable", detail: expect.stringContaining("is full") };
    expect((await send(server, "/health")).body).toMatchObject(full);
    expect((await send(server, "/v1/jobs", { body: SHORT })).body).toMatchObject(full);
    expect((await send(server, "/v1/optimize", { body: SHORT })).status).toBe(200);
    expect((await send(server, "/v1/jobs")).body.jobs).toHaveLength(2);
    expect((await send(server, `/v1/jobs/${large.id}`, { method: "DELETE" })).status).toBe(204);
    expect((await send(server, "/health")).status).toBe(200);
    rmSync(join(folder, "filler"));
    expect((await api.finish(running)).result).toEqual(optimize(request));
  });
});
