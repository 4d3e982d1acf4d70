import { COMPONENTS, describeBlock, dimension, matrixOf, shiftOf, Table, table, width } from "./layout";

function setEntry(name: Table, i: usize, value: f64): void {
  store<f64>(table(name) + (i << 3), value);
}

function fillTables(i: usize, firstShift: f64): void {
  const ramp = <f64>i / <f64>(dimension - 1);
  const allBits = reinterpret<f64>(<i64>-1);
  setEntry(Table.Ramp, i, ramp);
  setEntry(Table.Stretch10, i, NativeMath.pow(10, ramp / 2));
  setEntry(Table.Stretch100, i, NativeMath.pow(100, ramp / 2));
  setEntry(Table.Elliptic, i, NativeMath.pow(10, 6 * ramp));
  setEntry(Table.BentCigar, i, i === 0 ? 1 : 1e6);
  setEntry(Table.Discus, i, i === 0 ? 1e6 : 1);
  // The organisers' program divides integers here.
  setEntry(Table.Powers, i, <f64>(2 + (4 * i) / (dimension - 1)));
  setEntry(Table.GriewankTurns, i, 1 / (2 * Math.PI * sqrt(<f64>(i + 1))));
  setEntry(Table.LunacekScale, i, firstShift < 0 ? -0.2 : 0.2);
  setEntry(Table.KatsuuraExponent, i, 10 / NativeMath.pow(<f64>dimension, 1.2));
  setEntry(Table.IsCoordinate, i, allBits);
  setEntry(Table.HasNext, i, i + 1 < dimension ? allBits : 0);
}

/** Copies matrix `index` by columns, the order in which `rotate` reads it. */
function transpose(matrices: usize, index: usize): void {
  for (let i: usize = 0; i < dimension; i++) {
    for (let j: usize = 0; j < dimension; j++) {
      const value = load<f64>(matrices + (((index * dimension + i) * dimension + j) << 3));
      store<f64>(matrixOf(index) + j * width + (i << 3), value);
    }
  }
}

/** Lays out a dimension's constants, for good, from those of sections/. Returns their address. */
export function prepare(coordinates: usize, shifts: usize, matrices: usize): usize {
  describeBlock(0, coordinates, 0);
  const bytes = matrixOf(COMPONENTS);
  const address = heap.alloc(bytes);
  memory.fill(address, 0, bytes);
  describeBlock(address, coordinates, 0);
  for (let i: usize = 0; i < dimension; i++) fillTables(i, load<f64>(shifts + (i << 3)));
  for (let k: usize = 0; k < COMPONENTS; k++) {
    // The organisers' program reads the shifts as one list, not as rows of 100.
    memory.copy(shiftOf(k), shifts + ((k * dimension) << 3), dimension << 3);
    transpose(matrices, k);
  }
  return address;
}
