// Lets HiGHS read a file in a format of its own, and takes the model back out.
import { type HighsModel, ROW_WISE, TRIANGULAR } from "./model.ts";
import type { Program, SparseRows } from "./program.ts";

const MAXIMISE = -1;
/** kHighsMaximumStringLength */
const NAME_BYTES = 512;

export interface FileProgram extends Program {
  readonly maximizes: boolean;
  readonly columnNames: string[];
  readonly rowNames: string[];
}

/** Whatever HiGHS says while it reads goes to `hear`. Throws a HighsFailure if it refuses the file. */
export function readProgram(
  model: HighsModel,
  bytes: Uint8Array,
  format: "mps" | "lp",
  hear: (bytes: Uint8Array) => void,
): FileProgram {
  const { runtime, arena } = model;
  model.setOptions({ output_flag: true });
  Object.assign(runtime, { file: bytes, hear });
  model.call("readModel", arena.text(`model.${format}`));
  model.setOptions({ output_flag: false });

  const { columnCount, rowCount } = model;
  const [entries, squares] = [model.call("getNumNz"), model.call("getHessianNumNz")];
  const sizes = [arena.room(), arena.room(), arena.room(), arena.room()];
  const [sense, offset] = [arena.room(), arena.room()];
  const counts = [columnCount, columnCount, columnCount, rowCount, rowCount];
  const vectors = counts.map((count) => arena.room(count));
  const roomFor = (lines: number, count: number): number[] => [arena.room(lines), arena.room(count), arena.room(count)];
  const [matrix, hessian] = [roomFor(rowCount, entries), roomFor(columnCount, squares)];
  const integer = arena.ints(new Int32Array(columnCount));
  model.call("getModel", ROW_WISE, TRIANGULAR, ...sizes, sense, offset, ...vectors, ...matrix, ...hessian, integer);

  const sparse = ([starts, columns, values]: number[], lines: number, count: number): SparseRows => ({
    starts: [...arena.readInts(starts, lines), count],
    columns: arena.readInts(columns, count),
    values: arena.readDoubles(values, count),
  });
  const name = arena.room(Math.max(NAME_BYTES, bytes.length) / 8 + 1);
  const namesOf = (getter: string, count: number): string[] =>
    Array.from({ length: count }, (_, k) => {
      model.call(getter, k, name);
      return arena.readText(name);
    });
  const [cost, lower, upper, rowLower, rowUpper] = vectors.map((address, k) => arena.readDoubles(address, counts[k]));
  return {
    cost,
    offset: arena.readDoubles(offset, 1)[0],
    lower,
    upper,
    rows: { ...sparse(matrix, rowCount, entries), lower: rowLower, upper: rowUpper },
    integer: arena.readInts(integer, columnCount),
    hessian: squares > 0 ? sparse(hessian, columnCount, squares) : undefined,
    maximizes: arena.readInts(sense, 1)[0] === MAXIMISE,
    columnNames: namesOf("getColName", columnCount),
    rowNames: namesOf("getRowName", rowCount),
  };
}
