import seedrandom from "seedrandom";
import { log } from "./elementary.ts";

export type Seed = number | string;

export interface RandomState {
  generator: seedrandom.State.Tychei;
  spareNormal: number;
}

/** A seeded stream that can be saved. Tyche-i draws in a few integer operations, unlike seedrandom's default ARC4. */
export class Random {
  readonly #generator: seedrandom.StatefulPRNG<seedrandom.State.Tychei>;
  /** The polar method makes normals in pairs; NaN when none is left. */
  #spareNormal = Number.NaN;

  constructor(source: Seed | RandomState) {
    if (typeof source === "object") {
      this.#generator = seedrandom.tychei("", { state: source.generator });
      this.#spareNormal = source.spareNormal;
    } else {
      this.#generator = seedrandom.tychei(`seed:${source}`, { state: true });
    }
  }

  save(): RandomState {
    return { generator: this.#generator.state(), spareNormal: this.#spareNormal };
  }

  /** Uniform on (0, 1), with 32 random bits. */
  uniform(): number {
    return 0.5 + (this.#generator.int32() + 0.5) / 4294967296;
  }

  /** Uniform on 0 .. count - 1. */
  below(count: number): number {
    return (this.uniform() * count) | 0;
  }

  normal(): number {
    const spare = this.#spareNormal;
    if (!Number.isNaN(spare)) {
      this.#spareNormal = Number.NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * log(radius)) / radius);
      this.#spareNormal = v * factor;
      return u * factor;
    }
  }
}
