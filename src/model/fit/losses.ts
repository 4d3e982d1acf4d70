// The losses ρ(z) of SciPy's least_squares, where z = (residual / lossScale)². A row adds lossScale²·ρ(z).
import { OPERATORS } from "../operators/table.ts";
import type { LossName } from "../spec.ts";

export interface Loss {
  value(z: number): number;
  /** ρ'(z): the weight of a row in reweighted least squares. */
  weight(z: number): number;
  /** The text of √(ρ(z)/z), given that of √z. With it as a factor of each residual, the total is a sum of squares. */
  shrinkage?(scaled: string): string;
}

export const LOSSES: Record<LossName, Loss> = {
  squares: { value: (z) => z, weight: () => 1 },
  "soft-l1": {
    value: (z) => (2 * z) / (1 + Math.sqrt(1 + z)),
    weight: (z) => 1 / Math.sqrt(1 + z),
    shrinkage: (scaled) => `sqrt(2/(1 + sqrt(1 + ${scaled}^2)))`,
  },
  huber: {
    value: (z) => (z <= 1 ? z : 2 * Math.sqrt(z) - 1),
    weight: (z) => (z <= 1 ? 1 : 1 / Math.sqrt(z)),
    shrinkage: (scaled) => `sqrt(2*max(1, abs(${scaled})) - 1)/max(1, abs(${scaled}))`,
  },
  cauchy: {
    value: (z) => OPERATORS.log1p.value(z),
    weight: (z) => 1 / (1 + z),
    // The tiny term keeps a residual of 0 from giving 0/0.
    shrinkage: (scaled) => `sqrt(log1p(${scaled}^2 + 1e-100)/(${scaled}^2 + 1e-100))`,
  },
};
