// Planes under or over one node, in terms of its arguments, that hold throughout a box.
import { Shape } from "../../../model/operators/rule.ts";
import { OPERATOR_AT, OPERATORS } from "../../../model/operators/table.ts";
import { Kind } from "../../../model/scalar/view.ts";
import { Family, type Recipe } from "./basis.ts";
import type { Box } from "./box.ts";
import type { Compound } from "./compounds.ts";
import { Curve, slopeOf } from "./curves.ts";
import { RowProducts } from "./cuts/row-products.ts";
import { takenBranch } from "./inverses.ts";
import { Plane } from "./plane.ts";
import type { Implications } from "./probing.ts";
import { shapeOf } from "./sides.ts";

const { div, mul, select } = OPERATORS;
/** A plane through a corner further out than this is of no use. */
const FARTHEST_CORNER = 1e15;

export class Estimators {
  readonly plane = new Plane();
  readonly rowProducts: RowProducts;
  readonly #box: Box;
  readonly #implications: Implications;
  readonly #curve: Curve;
  readonly #compounds: ReadonlyMap<number, Compound>;

  constructor(box: Box, compounds: ReadonlyMap<number, Compound>, implications: Implications) {
    this.#implications = implications;
    this.#compounds = compounds;
    this.#box = box;
    this.rowProducts = new RowProducts(box);
    this.#curve = new Curve(box, this.plane);
  }

  /** The Side bits on which planes touch a node everywhere in the box. */
  exactSides(node: number): number {
    return this.#compounds.get(node)?.exactSides ?? shapeOf(this.#box, node) & Shape.affine;
  }

  /** A node's value at the values of its arguments, or of its leaves. */
  valueOf(node: number, values: Float64Array): number {
    const { ops, args, starts, polylines, values: indices } = this.#box.network.view;
    const a = values[args[starts[node]]];
    const last = starts[node + 1] - 1;
    const b = values[args[Math.min(starts[node] + 1, last)]];
    const compound = this.#compounds.get(node);
    if (compound) return compound.value(compound.leaves.map((leaf) => values[leaf]));
    if (ops[node] === mul.opcode) return a * b;
    if (ops[node] === Kind.lookup) return polylines[indices[node]].value(a);
    return OPERATOR_AT[ops[node]].value(a, b, values[args[last]]);
  }

  /** The recipe of the plane that is closest to a node at a point. */
  aim(node: number, side: number, values: Float64Array): Recipe {
    return { family: Family.estimate, node, side, at: this.#nearest(node, side, values) };
  }

  #nearest(node: number, side: number, values: Float64Array): number[] {
    const { args, starts } = this.#box.network.view;
    const a = args[starts[node]];
    const b = args[starts[node + 1] - 1];
    const compound = this.#compounds.get(node);
    if (compound) return compound.leaves.map((leaf) => values[leaf]);
    const factor = this.#factorOf(node);
    if (factor < 0) return [values[a], values[b]];
    // Corners 0 and 3 give the planes under a product.
    const corner = (factor === a ? side > 0 : side * values[b] < 0) ? 0 : 1;
    const isNearer = !(this.#heightAt(factor, b, 3 - corner, values) < this.#heightAt(factor, b, corner, values));
    return [isNearer ? corner : 3 - corner];
  }

  /** Writes the plane, or returns false if the box has none. */
  write(recipe: Recipe): boolean {
    const { family, node, side, at } = recipe;
    if (family === Family.rowProduct) return this.rowProducts.write(this.plane, recipe);
    if (family === Family.fixed) return this.plane.set(at);
    if (!this.#estimate(node, side, at)) return false;
    this.#implications.lift(this.plane, node);
    return true;
  }

  #estimate(node: number, side: number, at: number[]): boolean {
    const box = this.#box;
    const { ops, args, starts } = box.network.view;
    const a = args[starts[node]];
    const b = args[starts[node + 1] - 1];
    box.work += 50;
    const compound = this.#compounds.get(node);
    if (compound) {
      box.work += 100 * at.length;
      const hasSide = (compound.sides & (side > 0 ? Shape.convex : Shape.concave)) !== 0;
      return hasSide && compound.write(this.plane, side, at, this.#curve) && this.plane.isFinite();
    }
    if (ops[node] === select.opcode) return this.#writeBranch(node, side);
    if (!(box.isNumber(node) && box.isNumber(a) && box.isNumber(b))) return false;
    const factor = this.#factorOf(node);
    if (factor >= 0) return this.#writeCorner(factor === a ? node : a, factor, b, at[0]);
    if (box.isPoint(a) && box.isPoint(b)) return false;
    if (a === b) return starts[node + 1] - starts[node] === 1 && this.#curve.estimate(node, a, side, at[0]);
    if (box.isPoint(b)) return this.#curve.estimate(node, a, side, at[0]);
    if (box.isPoint(a)) return this.#curve.estimate(node, b, side, at[1]);
    const shape = shapeOf(box, node);
    if (shape & (side > 0 ? Shape.convex : Shape.concave)) return this.#writeTangent(node, a, b, side, at);
    return (shape & Shape.affine) !== 0 && this.#writeChord(node, a, b, side, at);
  }

  /** How far the plane that was last written moves a node from its value at a point. */
  mendedBy(node: number, values: Float64Array): number {
    const { args, starts } = this.#box.network.view;
    const unit =
      this.#factorOf(node) === node && !this.#compounds.has(node) ? Math.abs(values[args[starts[node] + 1]]) : 1;
    return this.plane.violation(values) / unit || 0;
  }

  /** For a node that is read as product = factor · its second argument, the factor; otherwise -1. */
  #factorOf(node: number): number {
    const { ops, args, starts } = this.#box.network.view;
    const a = args[starts[node]];
    if (ops[node] === mul.opcode) return a;
    return ops[node] === div.opcode && ops[a] !== Kind.constant ? node : -1;
  }

  /** How far a corner's plane is from the product at a point. */
  #heightAt(x: number, y: number, corner: number, values: Float64Array): number {
    const { lower, upper } = this.#box;
    const height = Math.abs(
      ((corner & 1 ? upper[x] : lower[x]) - values[x]) * ((corner & 2 ? upper[y] : lower[y]) - values[y]),
    );
    return Number.isNaN(height) ? Infinity : height;
  }

  /** McCormick's plane: (x - cx)·(y - cy) has one sign throughout the box, for each of its corners c. */
  #writeCorner(product: number, x: number, y: number, corner: number): boolean {
    const { plane } = this;
    const box = this.#box;
    // With one factor fixed the plane is exact, whatever stands for the other's bound.
    const cornerX = box.isPoint(y) ? 0 : corner & 1 ? box.upper[x] : box.lower[x];
    const cornerY = box.isPoint(x) && !box.isPoint(y) ? 0 : corner & 2 ? box.upper[y] : box.lower[y];
    if (!(Math.abs(cornerX) < FARTHEST_CORNER && Math.abs(cornerY) < FARTHEST_CORNER)) return false;
    const side = corner === 0 || corner === 3 ? 1 : -1;
    plane.begin(product, side, -cornerX * cornerY, 0);
    plane.add(x, -side * cornerY);
    plane.add(y, -side * cornerX);
    return true;
  }

  #writeBranch(node: number, side: number): boolean {
    const branch = takenBranch(this.#box, node);
    if (branch < 0 || !this.#box.isNumber(branch) || !this.#box.isNumber(node)) return false;
    this.plane.begin(node, side, 0, 0);
    this.plane.add(branch, -side);
    return true;
  }

  /** The operators that are convex or concave in two arguments are so everywhere, and their errors are as of 1. */
  #writeTangent(node: number, a: number, b: number, side: number, [x, y]: number[]): boolean {
    const { plane } = this;
    const { view } = this.#box.network;
    const value = OPERATOR_AT[view.ops[node]].value(x, y);
    const [byX, byY] = [slopeOf(view, node, 0, value, x, y), slopeOf(view, node, 1, value, x, y)];
    plane.begin(node, side, value - byX * x - byY * y, Math.abs(value) + Math.abs(byX * x) + Math.abs(byY * y));
    plane.add(a, -side * byX);
    plane.add(b, -side * byY);
    this.#box.work += 200;
    return plane.isFinite();
  }

  /** Where side·f is concave, a plane that is under it at the four corners is under it throughout. */
  #writeChord(node: number, a: number, b: number, side: number, [x, y]: number[]): boolean {
    const { plane } = this;
    const box = this.#box;
    const operator = OPERATOR_AT[box.network.view.ops[node]];
    const xs = [box.lower[a], box.upper[a], box.lower[a], box.upper[a]];
    const ys = [box.lower[b], box.lower[b], box.upper[b], box.upper[b]];
    const heights = xs.map((_, k) => side * operator.value(xs[k], ys[k]));
    const [across, along] = [(x - xs[0]) / box.width(a), (y - ys[0]) / box.width(b)];
    // The box is split along its lower diagonal, and the plane is that of the half in which the point lies.
    const isMainLower = heights[0] + heights[3] <= heights[1] + heights[2];
    const apex = isMainLower ? (across > along ? 1 : 2) : across + along > 1 ? 3 : 0;
    const byX = (heights[apex | 1] - heights[apex & 2]) / box.width(a);
    const byY = (heights[apex | 2] - heights[apex & 1]) / box.width(b);
    const least = Math.min(...heights.map((height, k) => height - byX * xs[k] - byY * ys[k]));
    const size = Math.max(...heights.map(Math.abs)) + Math.abs(byX) * box.farthest(a) + Math.abs(byY) * box.farthest(b);
    plane.begin(node, side, side * least, size);
    plane.add(a, -byX);
    plane.add(b, -byY);
    box.work += 400;
    return plane.isFinite();
  }
}
