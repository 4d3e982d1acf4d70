export const EXPRESSION_LIMITS = {
  /** Characters in one text. */
  length: 500_000,
  /** Characters in all of a problem's texts together. */
  totalLength: 1_000_000,
  /** Brackets, calls, signs and powers inside one another. */
  nesting: 200,
  nameLength: 100,
  /** Numbers in `data`, and again in `definitions`; an empty list counts as one. */
  dataValues: 250_000,
  /** Operations in one evaluation, with every loop written out. A slow function counts as several. */
  loopWork: 30_000_000,
  /** Distinct operations, derivatives included. One that sweeps up to 512 turns of a loop counts once. */
  operations: 150_000,
  /** The compiled program with its tables and its working space. */
  memoryBytes: 16_000_000,
} as const;
