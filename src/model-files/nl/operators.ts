// The operators of an .nl file, each written in the expression language. A condition is the number 1 or 0.

/** A piece of text, and how tightly it binds: a weaker piece needs brackets inside a stronger one. */
export interface Piece {
  text: string;
  binding: number;
  /** The brackets and calls inside one another. */
  depth: number;
  /** For 1 or 0: the comparison that it stands for. */
  test?: string;
}

export const BINDING = { sum: 1, product: 2, atom: 3 };

/** Deeper or longer pieces get a name, which keeps every text well within the language's limits. */
const DEEPEST = 60;
const LONGEST = 100_000;

/** Gives a piece a name, so that it can be used twice without being written twice. */
export type Name = (piece: Piece) => Piece;

interface Operator {
  /** "listed" where a count comes before the operands. */
  operands: number | "listed";
  write(operands: Piece[], name: Name): Piece;
}

export function atom(text: string): Piece {
  return { text, binding: BINDING.atom, depth: 0 };
}

export function keptSmall(piece: Piece, name: Name): Piece {
  return piece.depth > DEEPEST || piece.text.length > LONGEST ? name(piece) : piece;
}

function over(pieces: readonly Piece[], text: string, binding = BINDING.atom, nests = 1): Piece {
  return { text, binding, depth: pieces.reduce((deepest, { depth }) => Math.max(deepest, depth), 0) + nests };
}

function within(binding: number, piece: Piece): Piece {
  return piece.binding < binding ? over([piece], `(${piece.text})`) : piece;
}

function infix(symbol: string, binding: number, a: Piece, b: Piece, rightBinding = binding): Piece {
  const [left, right] = [within(binding, a), within(rightBinding, b)];
  return over([left, right], left.text + symbol + right.text, binding, 0);
}

const callOn = (name: string, pieces: Piece[]): Piece =>
  over(pieces, `${name}(${pieces.map(({ text }) => text).join(", ")})`);
const call = (name: string, ...pieces: Piece[]): Piece => callOn(name, pieces);
const plus = (a: Piece, b: Piece): Piece => infix(" + ", BINDING.sum, a, b);
const minus = (a: Piece, b: Piece): Piece => infix(" - ", BINDING.sum, a, b, BINDING.product);
const times = (a: Piece, b: Piece): Piece => infix("*", BINDING.product, a, b);
const divided = (a: Piece, b: Piece): Piece => infix("/", BINDING.product, a, b, BINDING.atom);
const power = (a: Piece, b: Piece): Piece => call("pow", a, b);
const testOf = ({ test, text }: Piece): string => test ?? `${text} != 0`;
const condition = (pieces: Piece[], test: string): Piece => ({
  ...over(pieces, `if(${test}, 1, 0)`, BINDING.atom, 2),
  test,
});
const joined = (word: string, pieces: Piece[]): Piece => condition(pieces, `(${pieces.map(testOf).join(` ${word} `)})`);

function truncated(a: Piece, name: Name): Piece {
  const value = name(a);
  return times(call("sign", value), call("floor", call("abs", value)));
}

/** Applies a rounding to `decimals` places. */
function toDecimals([a, decimals]: Piece[], name: Name, round: (scaled: Piece) => Piece): Piece {
  const factor = name(power(atom("10"), decimals));
  return divided(round(times(a, factor)), factor);
}

const one = (write: (a: Piece, name: Name) => Piece): Operator => ({
  operands: 1,
  write: ([a], name) => write(a, name),
});
const two = (write: (a: Piece, b: Piece, name: Name) => Piece): Operator => ({
  operands: 2,
  write: ([a, b], name) => write(a, b, name),
});
const listed = (write: Operator["write"]): Operator => ({ operands: "listed", write });
const extreme = (name: string): Operator => listed((pieces) => (pieces.length > 1 ? callOn(name, pieces) : pieces[0]));

const FUNCTIONS = {
  13: "floor",
  14: "ceil",
  15: "abs",
  37: "tanh",
  38: "tan",
  39: "sqrt",
  40: "sinh",
  41: "sin",
  42: "log10",
  43: "log",
  44: "exp",
  45: "cosh",
  46: "cos",
  47: "atanh",
  49: "atan",
  50: "asinh",
  51: "asin",
  52: "acosh",
  53: "acos",
};
const COMPARISONS = { 22: "<", 23: "<=", 24: "==", 28: ">=", 29: ">", 30: "!=" };

export const OPERATORS: Readonly<Record<number, Operator | undefined>> = {
  ...Object.fromEntries(Object.entries(FUNCTIONS).map(([code, name]) => [code, one((a) => call(name, a))])),
  ...Object.fromEntries(
    Object.entries(COMPARISONS).map(([code, sign]) => [
      code,
      two((a, b) => condition([a, b], `${a.text} ${sign} ${b.text}`)),
    ]),
  ),
  0: two(plus),
  1: two(minus),
  2: two(times),
  3: two(divided),
  // The remainder has the sign of its first operand.
  4: two((a, b, name) => {
    const value = name(a);
    return times(call("sign", value), call("mod", call("abs", value), call("abs", b)));
  }),
  5: two(power),
  6: two((a, b) => call("max", minus(a, b), atom("0"))),
  11: extreme("min"),
  12: extreme("max"),
  16: one((a) => over([a], `(-${within(BINDING.atom, a).text})`, BINDING.atom, 3)),
  20: two((a, b) => joined("or", [a, b])),
  21: two((a, b) => joined("and", [a, b])),
  34: one((a) => condition([a], `${a.text} == 0`)),
  35: {
    operands: 3,
    write: (pieces) => over(pieces, `if(${testOf(pieces[0])}, ${pieces[1].text}, ${pieces[2].text})`),
  },
  48: two((a, b) => call("atan2", a, b)),
  54: listed((pieces, name) => pieces.reduce((sum, piece) => plus(keptSmall(sum, name), piece))),
  55: two((a, b, name) => truncated(divided(a, b), name)),
  57: { operands: 2, write: (pieces, name) => toDecimals(pieces, name, (scaled) => call("round", scaled)) },
  58: { operands: 2, write: (pieces, name) => toDecimals(pieces, name, (scaled) => truncated(scaled, name)) },
  70: listed((pieces) => joined("and", pieces)),
  71: listed((pieces) => joined("or", pieces)),
};

/** Operators of the format that have no counterpart here. */
export const UNSUPPORTED: Readonly<Record<number, string | undefined>> = {
  56: "precision",
  59: "count",
  60: "numberof",
  61: "numberof",
  62: "atleast",
  63: "atmost",
  64: "a piecewise-linear term",
  65: "a symbolic if",
  66: "exactly",
  72: "implication",
  73: "iff",
  74: "alldiff",
};
