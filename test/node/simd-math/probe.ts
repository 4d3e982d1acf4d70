// AssemblyScript: applies one of the two-lane functions, and returns the lane asked for.
import { cos2x, exp2x, log2x, sin2x } from "../../../kernel/shared/simd-math";

export function apply(kind: i32, first: f64, second: f64, lane: i32): f64 {
  const x = f64x2(first, second);
  const y = kind === 0 ? exp2x(x) : kind === 1 ? log2x(x) : kind === 2 ? sin2x(x) : cos2x(x);
  return lane === 0 ? f64x2.extract_lane(y, 0) : f64x2.extract_lane(y, 1);
}
