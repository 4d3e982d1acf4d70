import { describe, expect, it } from "vitest";
import { CASES } from "../../../bench/fits/set/index.ts";
import { synthesise } from "../../../bench/fits/synthetic.ts";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { optimize, Run, startRun } from "../../../src/run/index.ts";
import { fit, noisy, series } from "./fitting.ts";

const sample = (name: string) => synthesise(CASES.find((entry) => entry.name === name) ?? CASES[0], 1);

describe("a fit with no guess", () => {
  it.each([
    ...["hill-nanomolar", "log-logistic", "arrhenius", "two-lifetimes", "resonance-gigahertz", "melting"],
    ...["near-nyquist", "hum-unix", "decline-in-years", "logistic-from-year-0", "cubic-in-years", "hinge-years"],
    ...["bell-dose", "fano", "spikes-huber", "fractions", "whole-order", "no-noise", "sampled-line"],
    ...["oral-dose", "clearance", "log-concentration", "thermistor", "epicentre"],
  ])("finds %s, as a person would write it", (name) => {
    const { problem, truth } = sample(name);
    const { verdict, findings, fit } = optimize({ problem, seed: 1 });
    expect(verdict).toBe("converged");
    expect(findings).toEqual([]);
    for (const [k, { value, standardError }] of (fit?.parameters ?? []).entries()) {
      expect(Math.abs(value - truth[k])).toBeLessThanOrEqual(5 * (standardError ?? 0) + 1e-9 * Math.abs(value));
    }
  });

  it("converges soon, though each restart ends at another of the equivalent minima, and all are far from 0", () => {
    const { verdict, evaluations } = optimize({ problem: sample("weak-third-tone").problem, seed: 1 });
    expect([verdict, evaluations < 200]).toEqual(["converged", true]);
  });

  it("gives the same errors in any units", () => {
    const t = series(30, (k) => k);
    const y = noisy(t, (x) => 5 / (1 + Math.exp(-0.4 * (x - 12))), 0.1);
    const model = "y = K/(1 + exp(-r*(t - m)))";
    const plain = fit(model, { t, y }).fit.parameters;
    const scaled = fit(model, { t: t.map((x) => 1.7e9 + 3600 * x), y: y.map((value) => value * 1e-15) }).fit.parameters;
    for (const [k, unit] of [1e-15, 1 / 3600, 3600].entries()) {
      expect(Number(scaled[k].standardError) / unit / Number(plain[k].standardError)).toBeCloseTo(1, 5);
    }
  });

  it.each(["beats", "fractions", "spikes-huber", "sampled-line"])(
    "repeats %s from any checkpoint, with nothing kept in memory",
    (name) => {
      const request = { problem: sample(name).problem, seed: 2, maxEvaluations: 20 };
      const whole = startRun(request, "job");
      whole.advance();
      let run = startRun(request, "job");
      for (let stops = 0; stops < 12; stops++) {
        run.advance({ work: 1 });
        run = Run.restore(buildProblem(request.problem), run.save());
      }
      run.advance();
      expect(run.result()).toEqual(whole.result());
      expect(run.work).toBe(whole.work);
    },
  );
});

describe("of equivalent minima", () => {
  const t = series(40, (k) => k);
  const wave = { t, y: noisy(t, (x) => 2 * Math.sin(1.1 * x + 0.5), 0.01) };
  const peak = (x: number, m: number) => Math.exp(-(((x - m) / 3) ** 2));
  const peaks = { t, y: noisy(t, (x) => peak(x, 10) + 2 * peak(x, 28), 0.01) };
  const twoPeaks = "y = a*exp(-((t - m)/s)^2) + b*exp(-((t - n)/w)^2)";
  const near = (values: Record<string, number>) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 1)]));

  it.each([1, 2, 3, 4])(
    "seed %i gives positive widths, terms in order, and a value that belongs to the point",
    (seed) => {
      const { values, best, minima, trace, archive } = fit(twoPeaks, peaks, {}, seed);
      expect(values).toEqual(near({ a: 1, m: 10, s: 3, b: 2, n: 28, w: 3 }));
      const value = new Float64Array(1);
      buildProblem({ kind: "fit", model: twoPeaks, data: peaks }).evaluator?.evaluate(
        Float64Array.from(best.x),
        1,
        value,
        new Float64Array(0),
      );
      expect([value[0], trace.at(-1)?.value, minima[0].value, archive[0].value]).toEqual(new Array(4).fill(best.value));
      expect(minima.filter((minimum) => minimum.value < 1.0001 * best.value)).toHaveLength(1);
    },
  );

  it("keeps to the caller's guesses", () => {
    expect(fit(twoPeaks, peaks, { variables: [{ name: "m", initial: 30 }] }).values).toMatchObject(
      near({ m: 28, n: 10 }),
    );
    expect(fit("y = a*sin(w*t + p)", wave, { variables: [{ name: "w", initial: 7.4 }] }).values).toEqual(
      near({ a: 2, w: 1.1 + 2 * Math.PI, p: 0.5 }),
    );
  });

  it.each([1, 2, 3])("seed %i gives a tilt within a quarter turn", (seed) => {
    const { best } = optimize({ problem: sample("tilted-spot").problem, seed });
    expect(Math.abs(Number(best.variables.q))).toBeLessThan(Math.PI / 2);
  });

  it("gives the lowest alias that the bounds allow", () => {
    const between = (lower: number, upper: number) =>
      fit("y = a*sin(w*t + p)", wave, { variables: [{ name: "w", lower, upper }] }).values;
    expect(between(-100, 100)).toEqual(near({ a: 2, w: 1.1, p: 0.5 }));
    expect(between(4, 14)).toEqual(near({ a: 2, w: 2 * Math.PI - 1.1, p: Math.PI - 0.5 }));
  });
});
