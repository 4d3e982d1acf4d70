// Figures that this benchmark does not measure. docs/benchmarks.md credits each.

interface Peer {
  name: string;
  /** By dimension: the score, and the runs of each function behind it. */
  scores: Record<number, [score: number, runs: number]>;
}

export const PEERS: readonly Peer[] = [
  { name: "iCMAES-ILS", scores: { 10: [0.455, 25], 30: [0.382, 11] } },
  { name: "pycma 4.4, BIPOP restarts", scores: { 10: [0.448, 3] } },
  { name: "SHADE", scores: { 10: [0.386, 25], 30: [0.298, 11] } },
  { name: "SciPy 1.10 differential evolution", scores: { 10: [0.315, 3] } },
  { name: "PVADE", scores: { 10: [0.3, 51], 30: [0.17, 51], 50: [0.128, 51] } },
];

/**
 * IPOG-MVMO's mean errors on F1 to F28, from Tables 2 to 8 of Saenphon, Phimoltares and Lursinsap, Processes 2023, 11,
 * 465 (CC BY 4.0). NaN stands for an entry that we could not read with certainty.
 */
// biome-ignore format: seven functions to a line
export const PAPER_MEANS: Readonly<Record<number, readonly number[]>> = {
  10: [
    0, 0, 0, 0, 0, 0, 0,
    1.54e-7, 6.95e-8, 2.89e-8, 4.87e-8, 4.78e-8, 1.08e-5, 2.39e-5,
    3.21e-2, 0.163, 9.85, 3.27e-2, 2.59e-2, 1.95, 12.2,
    6.2, 3.89, 2.07, 7.37, 4.12, 7.34, 4.49,
  ],
  30: [
    0, 0, 3.65e-7, 3.65e-7, 1.02e-8, 0, 2.11e-4,
    20.9, 9.57e-7, 1.42e-8, 2.13e-8, 8.87e-8, 3.23e-7, 309,
    228, 5.4, 43.1, 29.4, 1.06, 10.1, 257,
    626, 2790, 217, 255, 212, 434, 300,
  ],
  50: [
    0, 0, 2.11e-4, NaN, 0, 1.21, 2.21e-4,
    19.6, 1.64, 2.78e-3, 1.21e-2, NaN, 1.54, 50.5,
    20.3, 2.11, 34.8, 1.34, 1.53, 2.3, 229,
    2350, 5790, NaN, 257, 212, 734, 400,
  ],
};

/** The functions whose printed mean is above their printed worst. */
export const PAPER_MEAN_ABOVE_WORST: Readonly<Record<number, readonly number[]>> = {
  10: [8, 11, 23],
  30: [12, 16],
  50: [],
};

/** The paper's Table 9 for IPOG-MVMO: by dimension, the percentage of a group's functions solved at least once. */
export const PAPER_SOLVED: Readonly<Record<number, readonly number[]>> = {
  10: [100, 80, 0],
  30: [100, 33.33, 0],
  50: [80, 13.33, 0],
};
