// Formulas too large for dense matrices.
import { type Entry, entry, vector } from "../entry.ts";

/** Steers a Van der Pol oscillator to rest with a bounded force, by the trapezoidal rule, while its speed has a floor.
 * The optimum is the best value known. */
function oscillator(steps: number, optimum: number): Entry {
  const each = `for t in 0..${steps - 1}`;
  const variables = [
    { name: "y", size: steps + 1 },
    { name: "v", size: steps + 1 },
    { name: "u", size: steps + 1, lower: -1, upper: 1 },
  ];
  const cost = (t: string): string => `y[${t}]^2 + v[${t}]^2 + u[${t}]^2`;
  const force = (t: string): string => `(1 - y[${t}]^2)*v[${t}] - y[${t}] + u[${t}]`;
  return entry(`oscillator-${steps}`, optimum, `h/2*sum(${cost("t")} + ${cost("t+1")} ${each})`, variables, {
    data: { h: 5 / steps },
    constraints: [
      "y[0] == 1",
      "v[0] == 0",
      `y[t+1] == y[t] + h/2*(v[t] + v[t+1]) ${each}`,
      `v[t+1] == v[t] + h/2*(${force("t")} + ${force("t+1")}) ${each}`,
      `v[t+1] >= -0.4 ${each}`,
      `-20*h <= u[t+1] - u[t] <= 20*h ${each}`,
    ],
  });
}

/** A chain of rigid links, twice as long as the gap that it hangs across. It tends to a catenary. */
function chain(links: number): Entry {
  // The slopes of the links grow evenly along the chain: (k + 1/2 - links/2)/tension. The gap fixes the tension.
  const slopes = (tension: number): number[] =>
    Array.from({ length: links }, (_, k) => (k + 0.5 - links / 2) / tension);
  const span = (tension: number): number =>
    slopes(tension).reduce((sum, slope) => sum + 2 / links / Math.hypot(1, slope), 0);
  let [low, high] = [0, links];
  for (let halving = 0; halving < 100; halving++) {
    if (span((low + high) / 2) < 1) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  let height = 0;
  let optimum = 0;
  for (const slope of slopes(low)) {
    height += (2 / links) * (slope / Math.hypot(1, slope));
    optimum += height / links;
  }
  const variables = [...vector(links + 1, -1, 2, "x"), ...vector(links + 1, -2, 2, "y")];
  return entry(`chain-${links}`, optimum, `sum(y[k] for k in 0..${links})/${links}`, variables, {
    constraints: [
      ...["x[0] == 0", "y[0] == 0", `x[${links}] == 1`, `y[${links}] == 0`],
      `(x[k+1] - x[k])^2 + (y[k+1] - y[k])^2 <= (2/${links})^2 for k in 0..${links - 1}`,
    ],
  });
}

export const LARGE: Entry[] = [
  oscillator(400, 2.953882081),
  chain(500),
  entry("entropy-2000", Math.log(2000), "-sum(x[i]*log(x[i]) for i in 0..1999)", vector(2000, 0, 1), {
    sense: "maximize",
    constraints: ["sum(x[i] for i in 0..1999) == 1"],
  }),
];
