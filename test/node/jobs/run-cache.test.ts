import { afterEach, describe, expect, it, vi } from "vitest";
import { RunCache } from "../../../src/jobs/compute/run-cache.ts";

const [a, b, c] = [{}, {}, {}];

afterEach(() => vi.useRealTimers());

describe("the cache of runs", () => {
  it("lends each run once", () => {
    const cache = new RunCache(10);
    cache.keep(a, "a", 1);
    expect([cache.take(a), cache.take(a)]).toEqual(["a", undefined]);
  });

  it("keeps the same runs while more jobs take turns than fit", () => {
    const cache = new RunCache(10);
    const turn = (key) => {
      const hit = cache.take(key) !== undefined;
      cache.keep(key, "run", 5);
      return hit;
    };
    expect([a, b, c, a, b, c].map(turn)).toEqual([false, false, false, true, true, false]);
  });

  it("drops idle runs, and keeps one of any size when it is alone", () => {
    vi.useFakeTimers();
    const cache = new RunCache(10);
    cache.keep(a, "a", 10);
    vi.advanceTimersByTime(60_000);
    cache.keep(b, "b", 99);
    expect([cache.take(a), cache.take(b)]).toEqual([undefined, "b"]);
  });
});
