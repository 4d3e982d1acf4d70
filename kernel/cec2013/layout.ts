// The block of points being evaluated, and the constants of its dimension.
// Points are rows, and a vector holds two neighbouring coordinates of one row, so no point can affect another.
// An odd dimension is padded with a coordinate that every transform keeps at zero.

/** A block's bytes: small enough that a few blocks and a matrix stay in the first-level cache. */
export const BLOCK_BYTES: i32 = 6144;
export const MOST_ROWS: i32 = 32;
export const COMPONENTS: usize = 5;

/** A dimension's constants are a run of tables, one number for each coordinate, and then its matrices. */
export enum Table {
  /** i/(D - 1), called r below. */
  Ramp,
  /** 10^(r/2) */
  Stretch10,
  /** 100^(r/2) */
  Stretch100,
  /** 10^(6r) */
  Elliptic,
  /** 1, then 10^6. */
  BentCigar,
  /** 10^6, then 1. */
  Discus,
  /** The exponent of the different powers. */
  Powers,
  /** 1/(2π·sqrt(i + 1)) */
  GriewankTurns,
  /** 0.2, with the sign of the first shift. */
  LunacekScale,
  /** 10/D^1.2 */
  KatsuuraExponent,
  /** All bits set for each of the D coordinates. */
  IsCoordinate,
  /** All bits set for each coordinate that has a next one. */
  HasNext,
  /** One table for each component. */
  Shifts,
}

export let constants: usize = 0;
export let dimension: usize = 0;
/** The bytes of a row's coordinates, padding included. */
export let width: usize = 0;
/** From one row to the next. The spare pair lets a row's last coordinate read a neighbour. */
export let stride: usize = 0;
export let rows: usize = 0;

export function describeBlock(address: usize, coordinates: usize, points: usize): void {
  constants = address;
  dimension = coordinates;
  width = ((coordinates + 1) & ~1) << 3;
  stride = width + 16;
  rows = points;
}

/* @inline */
export function table(name: Table): usize {
  return constants + <usize>name * width;
}

/* @inline */
export function shiftOf(component: usize): usize {
  return table(Table.Shifts) + component * width;
}

/* @inline */
export function matrixOf(index: usize): usize {
  return shiftOf(COMPONENTS) + index * dimension * width;
}

/** The points as they arrive, D numbers each with no padding. */
export const POINTS = memory.data(BLOCK_BYTES, 64);
/** Two blocks, between which transforms pass the rows. */
export const Y = memory.data(BLOCK_BYTES, 64);
export const Z = memory.data(BLOCK_BYTES, 64);
/** One number for each row. */
export const VALUES = memory.data(MOST_ROWS * 8, 64);
/** Each row's squared distance from the latest shift. */
export const DISTANCES = memory.data(MOST_ROWS * 8, 64);
