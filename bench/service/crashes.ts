import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Random } from "../../src/math/random.ts";
import { optimize, type RunRequest } from "../../src/run/index.ts";
import type { JobView } from "../../src/schema/job.ts";
import { ALGORITHM_NAMES } from "../../src/solvers/algorithms.ts";
import type { JobClient } from "../../test/support/jobs.ts";
import { type Server, workerdProcesses } from "../../test/support/server.ts";
import { CONSTRAINED, cec2013 } from "./problems.ts";
import { allOf, type Finding, noneOf, type Settings, serve } from "./section.ts";

const KILLS = 100;
const JOBS_PER_KILL = 10;
const LONGEST_LIFE_MS = 800;
/** Hard ones, so that few jobs end early. */
const PROBLEMS = [cec2013(8, 10), cec2013(16, 10), cec2013(21, 10), cec2013(24, 10), CONSTRAINED];

function requestOf(seed: number): RunRequest {
  const algorithm = ALGORITHM_NAMES[Math.floor(seed / PROBLEMS.length) % ALGORITHM_NAMES.length];
  return { problem: PROBLEMS[seed % PROBLEMS.length], algorithm, seed, maxEvaluations: 8_000 };
}

/** The job's id; undefined if the server was killed before it answered. */
async function submit({ url }: Server, seed: number): Promise<string | undefined> {
  const headers = { "Idempotency-Key": String(seed), Connection: "close" };
  const init = { method: "POST", headers, body: JSON.stringify(requestOf(seed)) };
  const answer = await fetch(`${url}/v1/jobs`, init)
    .then((response) => response.json())
    .catch(() => ({}));
  if (answer.code) throw new Error(`A job was refused: ${JSON.stringify(answer)}`);
  return answer.id;
}

async function listAll(api: JobClient): Promise<JobView[]> {
  const jobs: JobView[] = [];
  for (let token: string | null = ""; token !== null; ) {
    const page: { jobs: JobView[]; nextPageToken: string | null } = await api.call(
      "GET",
      `/v1/jobs?pageSize=100&pageToken=${token}`,
    );
    jobs.push(...page.jobs);
    token = page.nextPageToken;
  }
  return jobs;
}

export async function crashes({ seed, scale }: Settings): Promise<Finding[]> {
  const random = new Random(seed);
  const kills = Math.ceil(KILLS * scale);
  const ids = Array<string | undefined>(kills * JOBS_PER_KILL).fill(undefined);
  const killTimes: number[] = [];
  const { jobs, listed } = await serve({ vars: { JOB_SLICE_WORK: 5e6 }, workers: 2 }, async (api, server) => {
    /** Sends, at random moments, each of the first jobs that has not been acknowledged. */
    const submitFirst = (count: number, withinMs: number): Promise<unknown> =>
      Promise.all(
        ids.slice(0, count).map(async (id, k) => {
          if (id) return;
          await sleep(withinMs * random.uniform());
          ids[k] = await submit(server, k);
        }),
      );
    for (let kill = 1; kill <= kills; kill++) {
      // The life begins once the earlier jobs and a new one are taken, so that a slow machine too has them in mid-work.
      await submitFirst((kill - 1) * JOBS_PER_KILL + 1, 0);
      const life = LONGEST_LIFE_MS * random.uniform();
      const [computeProcess] = workerdProcesses(server).compute;
      const submitted = submitFirst(kill * JOBS_PER_KILL, life);
      await sleep(life / 2);
      if (kill % 4 === 0) process.kill(computeProcess, "SIGKILL");
      await sleep(life / 2);
      killTimes.push(Date.now());
      await server.kill();
      await submitted;
      await server.restart();
    }
    await submitFirst(ids.length, 0);
    const finished: JobView[] = [];
    for (const id of ids) finished.push(await api.finish({ id: String(id) }));
    return { jobs: finished, listed: await listAll(api) };
  });
  const wasHit = ({ createdAt, updatedAt }: JobView): boolean =>
    killTimes.some((time) => Date.parse(createdAt) < time && time < Date.parse(updatedAt));
  const identical = jobs.filter(({ result }, k) => isDeepStrictEqual(result, optimize(requestOf(k), "job")));
  return [
    {
      what: `Jobs that were running at one or more of ${kills} \`kill -9\``,
      measured: `${jobs.filter(wasHit).length} of ${ids.length}`,
    },
    allOf(
      "Jobs completed and listed",
      listed.filter(({ id, status }) => status === "completed" && ids.includes(id)).length,
      ids.length,
    ),
    noneOf("Jobs created twice", listed.filter(({ id }) => !ids.includes(id)).length),
    allOf("Results bit-identical to undisturbed runs under Node", identical.length, ids.length),
  ];
}
