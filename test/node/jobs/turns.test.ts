import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { inTurn } from "../../../src/jobs/compute/turns.ts";

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal("scheduler", { wait: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)) });
});
afterEach(() => vi.useRealTimers());

it("runs long slices in order of arrival, with a rest after each", async () => {
  const began = [];
  const slice = (name) => async () => {
    began.push({ name, at: Date.now() });
    return 1e8;
  };
  const turns = ["a", "b", "c", "d"].map((name) => inTurn(slice(name)));
  await vi.runAllTimersAsync();
  await Promise.all(turns);
  expect(began.map(({ name }) => name)).toEqual(["a", "b", "c", "d"]);
  expect(began.every(({ at }, k) => k === 0 || at - began[k - 1].at >= 5)).toBe(true);
});

it("passes over a job that threw, and one that vanished in its turn", async () => {
  await expect(inTurn(() => Promise.reject(new Error("storage failed")))).rejects.toThrow("storage failed");
  void inTurn(() => new Promise(() => {}));
  const next = vi.fn(async () => 0);
  void inTurn(next);
  await vi.advanceTimersByTimeAsync(900);
  expect(next).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(200);
  expect(next).toHaveBeenCalledOnce();
});
