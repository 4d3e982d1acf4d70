import { expect, test } from "vitest";
import { withHighs } from "../../../src/solvers/exact/highs/index.ts";
import { stoppedKnapsack, WORKSHOP } from "../../support/highs-examples.ts";

const limits = { work: 1e8 };

test("gives a linear program's point and duals, and starts again from its basis", () => {
  const { result: basis } = withHighs((model) => {
    model.load(WORKSHOP);
    expect(model.solve(limits)).toBe("optimal");
    const { x, rowDuals } = model.solution();
    expect([...x]).toEqual([20, 10]);
    expect(rowDuals[0]).toBeCloseTo(-70 / 3, 12);
    return model.basis();
  });
  const again = withHighs((model) => {
    model.load(WORKSHOP);
    model.setBasis(basis);
    return [model.solve(limits), model.iterations, model.objective];
  });
  expect(again.result).toEqual(["optimal", 0, -1100]);
});

test("gives the weights of the rows that clash", () => {
  const rows = {
    lower: [45, -Infinity],
    upper: [Infinity, 40],
    starts: [0, 2, 4],
    columns: [0, 1, 0, 1],
    values: [1, 1, 1, 2],
  };
  const { result } = withHighs((model) => {
    model.setOptions({ presolve: "off" });
    model.load({ ...WORKSHOP, rows });
    return [model.solve(limits), ...model.dualRay().map(Math.sign)];
  });
  expect(result).toEqual(["infeasible", 1, -1]);
});

test("stops by work, at the same place whatever ran before", () => {
  const first = stoppedKnapsack(5e7);
  expect(first.result.status).toBe("stopped");
  expect(first.result.bound).toBeLessThan(first.result.value);
  expect(first.work).toBeLessThan(6e7);
  withHighs((model) => model.runtime.bytes.fill(0xa5, 1024));
  expect(stoppedKnapsack(5e7)).toEqual(first);
});

test("a session that fails or overruns does not harm the next", () => {
  const solve = (program, limits) =>
    withHighs((model) => {
      model.load(program);
      return model.solve(limits);
    }).result;
  expect(solve(WORKSHOP, { work: 1e8, mostWork: 100 })).toBeNull();
  expect(solve({ ...WORKSHOP, rows: { ...WORKSHOP.rows, values: [1e16, 1, 1, 1] } }, limits)).toBeNull();
  expect(solve(WORKSHOP, limits)).toBe("optimal");
});
