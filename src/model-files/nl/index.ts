// AMPL's .nl format, as D. M. Gay describes it in "Writing .nl Files" (2005).
import {
  type Body,
  type Column,
  emptyBody,
  type FileModel,
  failAt,
  type OrderedSet,
  type Range,
  type Row,
  textOf,
  toNames,
} from "../file-model.ts";
import { ExpressionReader } from "./expressions.ts";
import { openSource, type Source } from "./source.ts";

/** The texts of the optional files STUB.col and STUB.row, which hold a name on each line. */
export interface NameFiles {
  columns?: string;
  rows?: string;
}

/** The suffixes that change the model, where any other is only advice. Each holds a value by column. */
type SetSuffixes = Record<"sosno" | "ref", Map<number, number>>;

const FREE: Range = { lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY };
/** The suffixes with which AMPL marks the sets that it makes of piecewise-linear terms. */
const PIECEWISE_SUFFIXES = ["sos", "sosref"];
/** The bits of a suffix's kind that say what it belongs to; 0 is for variables. */
const SUFFIX_OWNER = 3;
/** The bit of a suffix's kind that marks its values as real numbers. */
const REAL_SUFFIX = 4;

function checkHeader(header: number[][], bytes: number): void {
  const [columns = 0, rows = 0, objectives = 0, , , logical = 0] = header[1];
  if (columns === 0) failAt(2, "The model has no variables.");
  if (columns + rows > bytes) failAt(2, "The file is too short for so many variables and constraints.");
  if (objectives > 1) failAt(2, "Several objectives are not supported. Leave one active.");
  if (logical > 0) failAt(2, "Logical constraints are not supported.");
  if (header[2][2] > 0 || header[2][3] > 0) failAt(3, "Complementarity constraints are not supported.");
  if (header[5][1] > 0) failAt(6, "Imported functions are not supported.");
}

/** Only its position says that a variable is an integer: it is among the last of its block. */
function markIntegers(header: number[][], columns: Column[]): void {
  const [inConstraints = 0, inObjectives = 0, inBoth = 0] = header[4];
  const [binaries = 0, linearIntegers = 0, ...nonlinearIntegers] = header[6];
  const blocks = [
    [0, inBoth],
    [inBoth, inConstraints],
    [inConstraints, Math.max(inConstraints, inObjectives)],
    [Math.max(inConstraints, inObjectives), columns.length],
  ];
  const counts = [0, 1, 2].map((k) => nonlinearIntegers[k] ?? 0).concat(binaries + linearIntegers);
  for (const [k, [from, to]] of blocks.entries()) {
    if (to > columns.length || counts[k] > to - from) failAt(7, "The counts of variables do not add up.");
    for (let at = to - counts[k]; at < to; at++) columns[at].integer = true;
  }
  for (const column of columns.slice(columns.length - linearIntegers - binaries, columns.length - linearIntegers)) {
    column.lower = Math.max(0, column.lower);
    column.upper = Math.min(1, column.upper);
  }
}

function readRange(source: Source): Range {
  const kind = source.key();
  if (kind === "0") return { lower: source.real(), upper: source.real() };
  if (kind === "1") return { ...FREE, upper: source.real() };
  if (kind === "2") return { ...FREE, lower: source.real() };
  if (kind === "3") return FREE;
  if (kind !== "4")
    source.fail(kind === "5" ? "Complementarity constraints are not supported." : `"${kind}" is no kind of bound.`);
  const value = source.real();
  return { lower: value, upper: value };
}

/** Variables with one `sosno` form a set, in the order of their `ref`. A negative number means type 2. */
function setsOf({ sosno, ref }: SetSuffixes): OrderedSet[] {
  const sets = new Map<number, OrderedSet>();
  for (const [column, number] of [...sosno].sort(([a], [b]) => (ref.get(a) ?? 0) - (ref.get(b) ?? 0) || a - b)) {
    const set = sets.get(number) ?? { members: [], width: number > 0 ? 1 : 2 };
    set.members.push(column);
    if (number !== 0) sets.set(number, set);
  }
  return [...sets.values()];
}

class SegmentReader {
  readonly #source: Source;
  readonly #model: FileModel;
  readonly #expressions: ExpressionReader;
  readonly #seen = new Set<string>();
  /** The entries of the J segments and of the G segment, which the header counts too. */
  readonly #terms = [0, 0];
  readonly #suffixes: SetSuffixes = { sosno: new Map(), ref: new Map() };

  constructor(source: Source, model: FileModel) {
    this.#source = source;
    this.#model = model;
    this.#expressions = new ExpressionReader(
      source,
      model.columns.map(({ name }) => name),
    );
    model.definitions = this.#expressions.definitions;
  }

  readAll(): void {
    const source = this.#source;
    while (source.hasMore()) this.#readSegment(source.key());
    // A file that was cut short between two segments would otherwise pass for a smaller model.
    const { rows } = this.#model;
    const needed = [
      "b",
      ...(rows.length > 0 ? ["r"] : []),
      ...rows.map((_, k) => `C${k}`),
      ...(source.header[1][2] ? ["O0"] : []),
    ];
    const missing = needed.find((segment) => !this.#seen.has(segment));
    if (missing) source.fail(`The file ends without its segment ${missing}.`);
    if (this.#terms.some((count, k) => count < (source.header[7][k] ?? 0))) {
      source.fail("The file ends before all the linear terms that its header counts.");
    }
    this.#model.sets = setsOf(this.#suffixes);
  }

  #once(segment: string): void {
    if (this.#seen.has(segment)) this.#source.fail(`Segment ${segment} stands twice.`);
    this.#seen.add(segment);
  }

  /** The constraint or objective that a segment names. */
  #bodyOf(key: string): Body {
    const index = this.#source.whole();
    const { rows, objective } = this.#model;
    this.#once(key + index);
    const isRow = key === "C" || key === "J";
    const body = isRow ? rows[index] : index === 0 && this.#source.header[1][2] ? objective : undefined;
    return body ?? this.#source.fail(`There is no ${isRow ? "constraint" : "objective"} ${index}.`);
  }

  #readPairs(count: number, take: (index: number, value: number) => void, areReal = true): void {
    const source = this.#source;
    if (count < 0) source.fail("A count is negative.");
    for (let k = 0; k < count; k++) {
      source.record();
      const [index, value] = [source.whole(), areReal ? source.real() : source.whole()];
      if (!Number.isFinite(value)) source.fail("A number is infinite.");
      take(index, value);
    }
  }

  #columnAt(index: number): Column {
    return this.#model.columns[index] ?? this.#source.fail(`There is no variable ${index}.`);
  }

  #readTerms(body: Body, count: number): void {
    this.#readPairs(count, (index, coefficient) => {
      this.#columnAt(index);
      body.columns.push(index);
      body.coefficients.push(coefficient);
    });
  }

  #readSegment(key: string): void {
    const source = this.#source;
    const model = this.#model;
    if (key === "C" || key === "O") {
      const body = this.#bodyOf(key);
      if (key === "O") model.maximizes = source.whole() !== 0;
      body.formula = this.#expressions.read();
    } else if (key === "J" || key === "G") {
      const body = this.#bodyOf(key);
      this.#readTerms(body, source.whole());
      this.#terms[key === "J" ? 0 : 1] += body.columns.length;
    } else if (key === "V") {
      const [index, count] = [source.whole(), source.whole(), source.whole()];
      const body = emptyBody();
      this.#readTerms(body, count);
      body.formula = this.#expressions.read();
      this.#expressions.define(index, textOf(body, model.columns));
    } else if (key === "r" || key === "b") {
      this.#once(key);
      for (const item of key === "r" ? model.rows : model.columns) Object.assign(item, readRange(source));
    } else if (key === "x") {
      this.#readPairs(source.whole(), (index, initial) => Object.assign(this.#columnAt(index), { initial }));
    } else if (key === "S") this.#readSuffix();
    else this.#skipSegment(key);
  }

  #readSuffix(): void {
    const source = this.#source;
    const [kind, count, name] = [source.whole(), source.whole(), source.word()];
    if (PIECEWISE_SUFFIXES.includes(name))
      source.fail(`Piecewise-linear terms (the suffix ${name}) are not supported.`);
    const values = (kind & SUFFIX_OWNER) === 0 && (name === "sosno" || name === "ref") ? this.#suffixes[name] : null;
    const take = (index: number, value: number): void => {
      if (!values) return;
      this.#columnAt(index);
      if (values.has(index)) source.fail(`Variable ${index} is in two special ordered sets, which is not supported.`);
      values.set(index, value);
    };
    this.#readPairs(count, take, (kind & REAL_SUFFIX) !== 0);
  }

  /** Starting duals and column counts are of no use here. */
  #skipSegment(key: string): void {
    const source = this.#source;
    if (key === "d") this.#readPairs(source.whole(), () => {});
    else if (key === "k") {
      for (let left = source.whole(); left > 0; left--) {
        source.record();
        source.whole();
      }
    } else if (key === "F" || key === "L") {
      source.fail(`${key === "F" ? "Imported functions" : "Logical constraints"} are not supported.`);
    } else source.fail(`"${key}" begins no segment.`);
  }
}

/** Throws a ModelFileError. */
export function readNl(bytes: Uint8Array, nameFiles: NameFiles = {}): FileModel {
  const source = openSource(bytes);
  checkHeader(source.header, bytes.length);
  const [columnCount, rowCount = 0] = source.header[1];
  const namesOf = (count: number, file: string | undefined, prefix: string): string[] => {
    const lines = file?.split(/\r?\n/) ?? [];
    return toNames(
      Array.from({ length: count }, (_, k) => lines[k]),
      prefix,
    );
  };
  const model: FileModel = {
    columns: namesOf(columnCount, nameFiles.columns, "v").map((name) => ({ name, integer: false, ...FREE })),
    rows: namesOf(rowCount, nameFiles.rows, "c").map((name): Row => ({ name, ...FREE, ...emptyBody() })),
    sets: [],
    objective: emptyBody(),
    maximizes: false,
    definitions: [],
  };
  new SegmentReader(source, model).readAll();
  markIntegers(source.header, model.columns);
  return model;
}
