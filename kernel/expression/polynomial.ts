/** Σ c[k]·x^k over an even number of coefficients. The even and the odd powers run side by side. */
export function polynomial(coefficients: usize, count: usize, x: f64): f64 {
  const square = f64x2.splat(x * x);
  let pair = f64x2.splat(0);
  for (let left = count; left > 0; left -= 2) {
    pair = f64x2.add(f64x2.mul(pair, square), v128.load(coefficients + 8 * (left - 2)));
  }
  return f64x2.extract_lane(pair, 0) + x * f64x2.extract_lane(pair, 1);
}
