// Sets each binary to 0 and to 1 in turn, and propagates (Savelsbergh, 1994). What holds either way narrows the box. What
// holds one way only is a bound that moves with the binary, which is what a row with a large M means but fails to say.
import { sumUp } from "../../../math/elementary.ts";
import { Kind } from "../../../model/scalar/view.ts";
import { ROUNDING } from "../simplex/program.ts";
import type { Bounds, Box } from "./box.ts";
import { argumentsOf, isCurved } from "./network.ts";
import type { Plane } from "./plane.ts";
import { propagate } from "./propagation.ts";

const MOST_WORK = 4e7;
const MOST_IMPLIED = 20_000;
/** A bound is worth noting if the binary moves it by this share of the node's interval. */
const NOTABLE_SHARE = 0.01;
const FARTHEST_BOUND = 1e9;
/** An interval this narrow is a point but for the constraints' tolerance. */
const NEARLY_POINT = 1e-4;

/** sign·node <= constant + slope·binary. */
export interface ImpliedBound {
  readonly node: number;
  readonly sign: number;
  readonly binary: number;
  readonly constant: number;
  readonly slope: number;
}

/** A binary that holds all the arguments of a curved node still while it is `off`. */
export interface Switch {
  readonly binary: number;
  readonly off: number;
  /** The intervals, while it is off, of the node and its arguments. */
  readonly ranges: ReadonlyMap<number, readonly [lower: number, upper: number]>;
}

export class Implications {
  readonly byBinary = new Map<number, ImpliedBound[]>();
  readonly byNode = new Map<number, ImpliedBound[]>();
  readonly switches = new Map<number, Switch>();
  readonly #box: Box;
  #count = 0;

  /** `box` is the whole problem's, propagated. It is narrowed, and may be found empty. */
  constructor(box: Box) {
    this.#box = box;
    const { view, whole } = box.network;
    const lastWork = box.work + MOST_WORK;
    for (let i = 0; i < view.dimension && box.work < lastWork && !box.isEmpty; i++) {
      if (whole[i] && box.lower[i] === 0 && box.upper[i] === 1) this.#probe(i);
    }
  }

  /** Strengthens a plane of a switched node by what it is known to exceed while the node is off (a perspective cut). */
  lift(plane: Plane, node: number): void {
    const box = this.#box;
    const found = this.switches.get(node);
    if (!found || box.isPoint(found.binary)) return;
    let least = 0;
    let size = Math.abs(plane.least);
    for (let k = 0; k < plane.count; k++) {
      const [term, weight] = [plane.nodes[k], plane.weights[k]];
      const [lower, upper] = found.ranges.get(term) ?? [box.lower[term], box.upper[term]];
      least += weight * (weight > 0 ? lower : upper);
      size += Math.abs(weight * (weight > 0 ? lower : upper));
    }
    const gain = least - plane.least - ROUNDING * size;
    box.work += 60 * plane.count;
    if (!(gain > NEARLY_POINT * size)) return;
    plane.add(found.binary, found.off ? -gain : gain);
    if (!found.off) plane.least += gain;
  }

  #probe(binary: number): void {
    const box = this.#box;
    const { ops, size } = box.network.view;
    const before = box.copy();
    const cases = [0, 1].flatMap((value) => {
      box.narrow(binary, value, value);
      const bounds = propagate(box) ? [box.copy()] : [];
      box.load(before);
      return bounds;
    });
    box.work += 3000 + 40 * size;
    box.isEmpty = cases.length === 0;
    const [off, on = off] = cases;
    for (let node = 0; node < size && !box.isEmpty; node++) {
      if (!box.isNumber(node) || ops[node] === Kind.constant) continue;
      box.narrow(node, Math.min(off.lower[node], on.lower[node]), Math.max(off.upper[node], on.upper[node]));
      if (off === on || node === binary) continue;
      this.#noteBound(node, 1, binary, off.upper[node], on.upper[node]);
      this.#noteBound(node, -1, binary, -off.lower[node], -on.lower[node]);
      if (isCurved(box.network.view, node)) this.#noteSwitch(node, binary, cases);
    }
    propagate(box);
  }

  #noteBound(node: number, sign: number, binary: number, constant: number, atOne: number): void {
    if (constant === atOne || this.#count === MOST_IMPLIED) return;
    const size = Math.max(Math.abs(constant), Math.abs(atOne));
    const isNotable =
      Math.abs(atOne - constant) > Math.max(NEARLY_POINT, NOTABLE_SHARE * Math.min(size, this.#box.width(node)));
    if (!isNotable || !(size < FARTHEST_BOUND)) return;
    const bound = { node, sign, binary, constant, slope: sumUp(atOne, -constant) };
    for (const [lists, key] of [
      [this.byBinary, binary],
      [this.byNode, node],
    ] as const) {
      if (!lists.get(key)?.push(bound)) lists.set(key, [bound]);
    }
    this.#count++;
    this.#box.work += 200;
  }

  #noteSwitch(node: number, binary: number, cases: readonly Bounds[]): void {
    const { view } = this.#box.network;
    const isStill = ({ lower, upper }: Bounds, term: number): boolean => upper[term] - lower[term] < NEARLY_POINT;
    if (this.switches.has(node)) return;
    const args = [...argumentsOf(view, node)];
    const off = cases.findIndex((bounds) => args.every((arg) => isStill(bounds, arg)));
    if (off < 0 || args.every((arg) => isStill(cases[1 - off], arg))) return;
    const { lower, upper } = cases[off];
    const ranges = new Map([node, ...args].map((term) => [term, [lower[term], upper[term]] as const]));
    this.switches.set(node, { binary, off, ranges });
  }
}
