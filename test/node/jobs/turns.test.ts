import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Turns } from "../../../src/jobs/compute/turns.ts";

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("scheduler", { wait });
});
afterEach(() => vi.useRealTimers());

/** Runs each caller's turns of 100 ms, one after another, and lists who began each turn. */
async function schedule(lanes, callers) {
  const turns = new Turns({ lanes, rests: false });
  const begun = [];
  const ended = callers.map(async ({ name, owner = name, queue = "calls", count, after = 0 }, since) => {
    await wait(after);
    let lane: number | undefined;
    for (let k = 0; k < count; k++) {
      await turns.take({ owner, queue, since, lane }, (turn) => {
        lane = turn.lane;
        begun.push({ name, lane, at: Date.now() });
        return wait(100);
      });
    }
  });
  await vi.runAllTimersAsync();
  await Promise.all(ended);
  return { begun, order: begun.map(({ name }) => name).join("") };
}

it("shares time between owners, and serves an owner's calls in order of arrival", async () => {
  const many = ["a", "b", "c"].map((name) => ({ name, owner: "ann", count: 2 }));
  expect((await schedule(1, [...many, { name: "x", count: 3 }])).order).toBe("axaxbxbcc");
});

it("lets a new queue of the same owner go next, and gives it no credit for having been idle", async () => {
  const callers = [
    { name: "a", owner: "ann", count: 6 },
    { name: "j", owner: "ann", queue: "jobs", count: 3, after: 250 },
  ];
  expect((await schedule(1, callers)).order).toBe("aaajajaja");
});

it("keeps every lane busy, and each run on its lane", async () => {
  const start = Date.now();
  const { begun } = await schedule(
    2,
    ["a", "b", "c", "d"].map((name) => ({ name, owner: "ann", count: 5 })),
  );
  expect(begun.at(-1).at - start).toBe(900);
  expect(new Set(begun.map(({ name, lane }) => name + lane)).size).toBe(4);
});

it("rests the thread between long turns", async () => {
  const turns = new Turns({ lanes: 1, rests: true });
  const times = [];
  const compute = (turn) => {
    turn.work = 1e8;
    times.push(Date.now());
  };
  for (const owner of ["a", "b", "c"]) void turns.take({ owner, queue: "jobs" }, compute);
  await vi.runAllTimersAsync();
  expect(times.map((time) => time - times[0])).toEqual([0, 6, 12]);
});

it("passes over a turn that threw, a caller who hung up, and a request that vanished with its timers", async () => {
  const turns = new Turns({ lanes: 1, rests: false });
  const claim = { owner: "ann", queue: "jobs" };
  await expect(turns.take(claim, () => Promise.reject(new Error("storage failed")))).rejects.toThrow("storage failed");
  const [abandoned, next] = [vi.fn(), vi.fn()];
  await expect(turns.take({ ...claim, signal: AbortSignal.abort() }, abandoned)).rejects.toThrow(/aborted/);
  for (let k = 0; k < 5; k++) void turns.take(claim, () => new Promise(() => {}));
  await vi.advanceTimersByTimeAsync(0);
  vi.clearAllTimers();
  void turns.take(claim, next);
  await vi.advanceTimersByTimeAsync(900);
  expect(next).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1000);
  expect([abandoned.mock.calls.length, next.mock.calls.length]).toEqual([0, 1]);
});
