// The MPS and LP formats, which HiGHS reads. It passes over much with a warning and names no line, so any warning refuses
// the file here, and the line is found by reading shorter and shorter beginnings of it.
import { type FileProgram, readProgram, withHighs } from "../solvers/exact/highs/index.ts";
import { type FileModel, failAt, ModelFileError, type OrderedSet, parseNumber, toNames } from "./file-model.ts";
import { takeSetSection } from "./set-section.ts";

export type HighsFormat = "mps" | "lp";

const ENDINGS = { mps: "ENDATA", lp: "End" };
/** Sections and forms that would change the model, and that HiGHS or this reader cannot hold. */
const UNSUPPORTED: Record<HighsFormat, [RegExp, string][]> = {
  mps: [
    [/^SETS\b/i, "Special ordered sets in a SETS section"],
    [/^(QCMATRIX|CSECTION)\b/i, "Quadratic and conic constraints"],
    [
      /^(INDICATORS|GENCONS|PWLOBJ|LAZYCONS|DELAYEDROWS|USERCUTS|MODELCUTS)\b/i,
      "Indicator, general and lazy constraints",
    ],
  ],
  lp: [
    [/^(?:[^\\]*[\s:<>=+-])?\d+,\d/, "Decimal commas"],
    [/^[^\\]*=\s*[01]\s*<?->/, "Indicator constraints"],
    [/^[^\\]*\][^\\/]*[<>=]/, "Quadratic constraints"],
    [/^\s*(lazy constraints|user cuts|general constraints|pwlobj)\s*$/i, "Lazy and general constraints"],
  ],
};
/** Warnings that leave the model as it was written. */
const HARMLESS = /inconsistent bounds|switching to fixed format/i;
/** In an LP file a statement may span lines. It has surely ended before a label, or after a right side. */
const LP_LABEL = /^\s*[^\s\\]+\s*:|^\s*(bounds?|bin(ary|aries)?|gen(erals?)?|subject to|such that|s\.?t\.?)\s*$/i;
const LP_RIGHT_SIDE = /[<>=]\s*[+-]?\s*[\d.][\de.+-]*\s*$/i;
const MPS_SECTION = /^(NAME|OBJSENSE|ROWS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|QSECTION|ENDATA)$/i;
/** The column at which a second pair begins in the fixed format. */
const FIXED_SECOND_PAIR = 39;
const SEMI_CONTINUOUS = 2;
/** PuLP gives the sense of an MPS file only in this comment. */
const PULP_MAXIMIZES = /^\*SENSE:Maximize\s*$/;

/** The program, or what HiGHS had against it. */
function read(lines: readonly string[], format: HighsFormat): FileProgram | string {
  let log = "";
  const hear = (bytes: Uint8Array): void => {
    log += new TextDecoder().decode(bytes);
  };
  const { result } = withHighs((model) =>
    readProgram(model, new TextEncoder().encode(`${lines.join("\n")}\n`), format, hear),
  );
  const complaints = [...log.matchAll(/^(?:WARNING|ERROR): *(.*)/gm)].map(([, text]) => text);
  const complaint = complaints.find((text) => !HARMLESS.test(text));
  return complaint ?? result ?? `This is not valid in the ${format.toUpperCase()} format.`;
}

/** The number of the line that begins the first statement that HiGHS does not accept. */
function firstFaultyLine(lines: readonly string[], format: HighsFormat): number {
  const mayCutBefore = (k: number): boolean =>
    format === "mps" || k === 0 || LP_LABEL.test(lines[k]) || LP_RIGHT_SIDE.test(lines[k - 1]);
  const cuts = [...lines.keys()].filter(mayCutBefore);
  let [good, bad] = [0, cuts.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (typeof read([...lines.slice(0, cuts[middle]), ENDINGS[format]], format) === "string") bad = middle;
    else good = middle;
  }
  return cuts[good] + 1;
}

/** HiGHS reads as much of an MPS field as looks like a number, so 14,5 would be 14. Yields the fields that hold numbers. */
function* numberFieldsOfMps(lines: readonly string[]): Generator<{ index: number; field: string }> {
  let section = "";
  for (const [index, line] of lines.entries()) {
    const fields = line.trim().split(/\s+/);
    if (line.startsWith("*") || fields[0] === "" || /'MARKER'/i.test(line)) continue;
    if (MPS_SECTION.test(fields[0]) && (fields.length === 1 || /^(NAME|OBJSENSE|QSECTION)$/i.test(fields[0]))) {
      section = fields[0].toUpperCase();
    } else if (/^(COLUMNS|RHS|RANGES|Q)/.test(section)) {
      // A line holds one or two pairs of a name and a number. In fixed columns a name may hold spaces.
      const hasTwoPairs =
        fields.length > 3 && !(line.length < FIXED_SECOND_PAIR && /^ {4}.{8} {2}.{8} {2}\s*\S+\s*$/.test(line));
      if (hasTwoPairs && fields.length <= 5) yield { index, field: fields[fields.length - 3] };
      yield { index, field: fields[fields.length - 1] };
    } else if (section === "BOUNDS" && /^(UP|LO|FX|UI|LI)$/i.test(fields[0])) {
      yield { index, field: fields[fields.length - 1] };
    }
  }
}

function toFileModel(program: FileProgram, sets: OrderedSet[]): FileModel {
  const { cost, offset = 0, rows, integer = [], hessian } = program;
  const columns = toNames(program.columnNames, "v").map((name, k) => {
    if (integer[k] >= SEMI_CONTINUOUS) {
      throw new ModelFileError(`${program.columnNames[k]} is semi-continuous, which is not supported.`);
    }
    return { name, lower: program.lower[k], upper: program.upper[k], integer: integer[k] === 1 };
  });
  const formula = offset === 0 ? [] : [String(offset)];
  for (let i = 0; hessian && i < columns.length; i++) {
    for (let at = hessian.starts[i]; at < hessian.starts[i + 1]; at++) {
      const [j, value] = [hessian.columns[at], hessian.values[at]];
      // ½ xᵀQx, of which one triangle is stored.
      if (value !== 0) formula.push(`${i === j ? value / 2 : value}*${columns[i].name}*${columns[j].name}`);
    }
  }
  const [entries, values] = [Array.from(rows.columns), Array.from(rows.values)];
  const priced = [...columns.keys()].filter((k) => cost[k] !== 0);
  return {
    columns,
    rows: toNames(program.rowNames, "c").map((name, k) => ({
      name,
      lower: rows.lower[k],
      upper: rows.upper[k],
      columns: entries.slice(rows.starts[k], rows.starts[k + 1]),
      coefficients: values.slice(rows.starts[k], rows.starts[k + 1]),
      formula: "",
    })),
    sets,
    objective: { columns: priced, coefficients: priced.map((k) => cost[k]), formula: formula.join(" + ") },
    maximizes: program.maximizes,
    definitions: [],
  };
}

/** CBC writes `x <= 2` and then `x Free` for a variable with no lower bound. HiGHS would drop the upper one too. */
function keepingUpperBounds(lines: readonly string[]): string[] {
  return lines.map((line, k) => {
    const name = /^\s*(\S+)\s+free\s*$/i.exec(line)?.[1];
    return name && lines[k - 1]?.trimStart().startsWith(`${name} <=`) ? `${name} >= -inf` : line;
  });
}

/** Throws a ModelFileError. */
export function readHighsFormat(file: readonly string[], format: HighsFormat): FileModel {
  const { rest: lines, setsOver } = takeSetSection(format === "lp" ? keepingUpperBounds(file) : file, format);
  for (const [index, line] of lines.entries()) {
    for (const [pattern, what] of UNSUPPORTED[format])
      if (pattern.test(line)) failAt(index + 1, `${what} are not supported.`);
  }
  const end = lines.findLastIndex((line) => new RegExp(`(^|\\s)${ENDINGS[format]}\\s*$`, "i").test(line));
  if (end < 0) failAt(lines.length, `The file ends without "${ENDINGS[format]}", so it may be cut short.`);
  for (const { index, field } of format === "mps" ? numberFieldsOfMps(lines.slice(0, end)) : []) {
    if (Number.isNaN(parseNumber(field))) failAt(index + 1, `"${field}" is not a number.`);
  }
  const program = read(lines, format);
  if (typeof program === "string") return failAt(firstFaultyLine(lines.slice(0, end), format), program);
  if (program.cost.length === 0) failAt(end + 1, "The model has no variables.");
  const maximizes = program.maximizes || PULP_MAXIMIZES.test(lines[0]);
  return toFileModel({ ...program, maximizes }, setsOver(program.columnNames));
}
