export const CEC2013_DIMENSIONS: readonly number[] = [2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
/** Every coordinate lies between this and its negative. */
export const CEC2013_BOUND = 100;

export interface Cec2013Function {
  readonly function: number;
  readonly name: string;
  readonly group: "unimodal" | "multimodal" | "composition";
  readonly optimum: number;
}

const NAMES = [
  "Sphere",
  "Rotated high-conditioned elliptic",
  "Rotated bent cigar",
  "Rotated discus",
  "Different powers",
  "Rotated Rosenbrock",
  "Rotated Schaffer F7",
  "Rotated Ackley",
  "Rotated Weierstrass",
  "Rotated Griewank",
  "Rastrigin",
  "Rotated Rastrigin",
  "Non-continuous rotated Rastrigin",
  "Schwefel",
  "Rotated Schwefel",
  "Rotated Katsuura",
  "Lunacek bi-Rastrigin",
  "Rotated Lunacek bi-Rastrigin",
  "Expanded Griewank plus Rosenbrock",
  "Expanded Schaffer F6",
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((number) => `Composition ${number}`),
];

export const CEC2013_FUNCTIONS: readonly Cec2013Function[] = NAMES.map((name, index) => {
  const n = index + 1;
  const group = n <= 5 ? "unimodal" : n <= 20 ? "multimodal" : "composition";
  // The optima step by 100 from -1400 to 1400, and skip 0.
  return { function: n, name, group, optimum: 100 * n - (n <= 14 ? 1500 : 1400) };
});
