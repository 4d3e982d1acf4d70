const ONE_ARGUMENT =
  "sin cos tan asin acos atan sinh cosh tanh exp log ln log10 log2 sqrt abs floor ceil round sign erf";

/** The fewest and the most arguments of each function. */
export const FUNCTIONS: ReadonlyMap<string, readonly [number, number]> = new Map<string, [number, number]>([
  ...ONE_ARGUMENT.split(" ").map((name): [string, [number, number]] => [name, [1, 1]]),
  ["atan2", [2, 2]],
  ["pow", [2, 2]],
  ["mod", [2, 2]],
  ["hypot", [2, Infinity]],
  ["min", [2, Infinity]],
  ["max", [2, Infinity]],
]);

/** Written like functions, but with a syntax of their own. */
export const FORMS: ReadonlyMap<string, string> = new Map([
  ["if", "if(a < b, yes, no)"],
  ["sum", "sum(x[i] for i in 0..len(x)-1)"],
  ["prod", "prod(x[i] for i in 0..len(x)-1)"],
  ["len", "len(x)"],
]);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);
