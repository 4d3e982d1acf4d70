// An order of elimination that keeps a sparse symmetric factor sparse: always the unknown with the fewest neighbours
// (Tinney and Walker, 1967). Each unknown's neighbours are a set of bits, so joining two sets is a short loop.

/** The places off the diagonal where a symmetric matrix may not be 0. Each is listed once, on either side. */
export interface SymmetricPattern {
  readonly size: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The unknowns in their order, or null where factoring would take more than `mostProducts` multiplications. */
export function minimumDegreeOrder({ size, rows, columns }: SymmetricPattern, mostProducts: number): Int32Array | null {
  const words = (size + 31) >> 5;
  const sets = new Int32Array(size * words);
  const degrees = new Int32Array(size);
  const toggle = (set: number, member: number): void => {
    sets[set * words + (member >> 5)] ^= 1 << (member & 31);
  };
  for (let k = 0; k < rows.length; k++) {
    toggle(rows[k], columns[k]);
    toggle(columns[k], rows[k]);
    degrees[rows[k]]++;
    degrees[columns[k]]++;
  }
  const order = new Int32Array(size);
  let products = 0;
  for (let step = 0; step < size; step++) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (degrees[i] < degrees[pivot]) pivot = i;
    products += (degrees[pivot] * (degrees[pivot] + 1)) / 2;
    if (products > mostProducts) return null;
    order[step] = pivot;
    degrees[pivot] = size;
    // Eliminating an unknown makes neighbours of all its neighbours.
    for (let word = 0; word < words; word++) {
      for (let left = sets[pivot * words + word]; left !== 0; left &= left - 1) {
        const neighbour = 32 * word + 31 - Math.clz32(left & -left);
        for (let w = 0; w < words; w++) {
          const added = sets[pivot * words + w] & ~sets[neighbour * words + w];
          if (added === 0) continue;
          sets[neighbour * words + w] |= added;
          degrees[neighbour] += countBits(added);
        }
        toggle(neighbour, neighbour);
        toggle(neighbour, pivot);
        degrees[neighbour] -= 2;
      }
    }
  }
  return order;
}
