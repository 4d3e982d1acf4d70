import { cos, sin } from "./elementary.ts";

/** The discrete Fourier transform, in place, by Cooley and Tukey's radix 2. The length must be a power of 2. */
export function fourierTransform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let i = 1, reversed = 0; i < size; i++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (i >= reversed) continue;
    [real[i], real[reversed]] = [real[reversed], real[i]];
    [imaginary[i], imaginary[reversed]] = [imaginary[reversed], imaginary[i]];
  }
  const cosines = new Float64Array(size / 2).map((_, k) => cos((2 * Math.PI * k) / size));
  const sines = cosines.map((_, k) => -sin((2 * Math.PI * k) / size));
  for (let half = 1; half < size; half *= 2) {
    const stride = size / (2 * half);
    for (let start = 0; start < size; start += 2 * half) {
      for (let a = start, b = start + half, k = 0; a < start + half; a++, b++, k += stride) {
        const turnedReal = real[b] * cosines[k] - imaginary[b] * sines[k];
        const turnedImaginary = real[b] * sines[k] + imaginary[b] * cosines[k];
        real[b] = real[a] - turnedReal;
        imaginary[b] = imaginary[a] - turnedImaginary;
        real[a] += turnedReal;
        imaginary[a] += turnedImaginary;
      }
    }
  }
}

export function fourierWork(size: number): number {
  return size * (30 + 2 * (31 - Math.clz32(size)));
}
