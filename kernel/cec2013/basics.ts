// The basic functions, each a chain of transforms and a formula. For component k, A is matrix k and B is matrix k + 1.
import { katsuura, weierstrass } from "./fractals";
import { DISTANCES, rows, Table, VALUES, Y, Z } from "./layout";
import { griewankOfRosenbrock, rosenbrock, schafferF6, schafferF7 } from "./neighbours";
import { rotate } from "./rotate";
import {
  ackley,
  addRipples,
  differentPowers,
  griewank,
  rastrigin,
  schwefel,
  twoFunnels,
  weightedSquares,
} from "./sums";
import { oscillate, roundToSteps, shift, skew, stretch } from "./transforms";

/** Numbered as F1 to F20. */
export enum Basic {
  Sphere = 1,
  Elliptic,
  BentCigar,
  Discus,
  Powers,
  Rosenbrock,
  SchafferF7,
  Ackley,
  Weierstrass,
  Griewank,
  Rastrigin,
  RotatedRastrigin,
  SteppedRastrigin,
  Schwefel,
  RotatedSchwefel,
  Katsuura,
  Lunacek,
  RotatedLunacek,
  GriewankOfRosenbrock,
  SchafferF6,
  /** Only as a component of F21. */
  RotatedPowers,
}

/** Z = A·scale·(x - o), and Y is that before its rotation. */
function shiftAndRotate(k: usize, scale: f64): void {
  shift(k, scale, Y);
  rotate(k, Y, Z);
}

/** Z = B·Λ·T_asy(A·scale·(x - o)), where Λ is the stretch by 10 or nothing. */
function skewBetweenRotations(k: usize, scale: f64, isStretched: bool): void {
  shiftAndRotate(k, scale);
  skew(0.5, Z, Y);
  if (isStretched) stretch(Table.Stretch10, Y);
  rotate(k + 1, Y, Z);
}

function evaluateRastrigin(basic: Basic, k: usize): void {
  if (basic === Basic.Rastrigin) shift(k, 0.0512, Z);
  else shiftAndRotate(k, 0.0512);
  if (basic === Basic.SteppedRastrigin) roundToSteps(Z);
  // Where a coordinate is not positive, the organisers' T_asy restores its value from before T_osz.
  oscillate(Z, true);
  skew(0.2, Z, Z);
  if (basic === Basic.Rastrigin) {
    stretch(Table.Stretch10, Z);
  } else {
    rotate(k + 1, Z, Y);
    stretch(Table.Stretch10, Y);
    rotate(k, Y, Z);
  }
  rastrigin(Z);
}

function evaluateLunacek(isRotated: bool): void {
  shift(0, 1, Z);
  stretch(Table.LunacekScale, Z);
  twoFunnels(Z);
  if (isRotated) rotate(0, Z, Y);
  stretch(Table.Stretch100, isRotated ? Y : Z);
  if (isRotated) rotate(1, Y, Z);
  addRipples(Z);
}

/** Writes VALUES, with 0 at the optimum, and DISTANCES. */
export function evaluateBasic(basic: Basic, k: usize): void {
  switch (basic) {
    case Basic.Sphere:
      shift(k, 1, Z);
      memory.copy(VALUES, DISTANCES, rows << 3);
      break;
    case Basic.Elliptic:
    case Basic.Discus:
      shiftAndRotate(k, 1);
      oscillate(Z, false);
      weightedSquares(basic === Basic.Elliptic ? Table.Elliptic : Table.Discus, Z);
      break;
    case Basic.BentCigar:
      skewBetweenRotations(k, 1, false);
      weightedSquares(Table.BentCigar, Z);
      break;
    case Basic.Powers:
      shift(k, 1, Z);
      differentPowers(Z);
      break;
    case Basic.RotatedPowers:
      shiftAndRotate(k, 1);
      differentPowers(Z);
      break;
    case Basic.Rosenbrock:
      shiftAndRotate(k, 0.02048);
      rosenbrock(Z);
      break;
    case Basic.SchafferF7:
      skewBetweenRotations(k, 1, true);
      schafferF7(Z, Y);
      break;
    case Basic.Ackley:
      skewBetweenRotations(k, 1, true);
      ackley(Z);
      break;
    case Basic.Weierstrass:
      skewBetweenRotations(k, 0.005, true);
      weierstrass(Z);
      break;
    case Basic.Griewank:
      shiftAndRotate(k, 6);
      stretch(Table.Stretch100, Z);
      griewank(Z);
      break;
    case Basic.Rastrigin:
    case Basic.RotatedRastrigin:
    case Basic.SteppedRastrigin:
      evaluateRastrigin(basic, k);
      break;
    case Basic.Schwefel:
      shift(k, 10, Z);
      schwefel(Z, Y);
      break;
    case Basic.RotatedSchwefel:
      shiftAndRotate(k, 10);
      schwefel(Z, Y);
      break;
    case Basic.Katsuura:
      shiftAndRotate(k, 0.05);
      stretch(Table.Stretch100, Z);
      rotate(k + 1, Z, Y);
      katsuura(Y);
      break;
    case Basic.Lunacek:
    case Basic.RotatedLunacek:
      evaluateLunacek(basic === Basic.RotatedLunacek);
      break;
    case Basic.GriewankOfRosenbrock:
      // The organisers' program computes this function's rotation and then discards it.
      shift(k, 0.05, Z);
      griewankOfRosenbrock(Z);
      break;
    case Basic.SchafferF6:
      skewBetweenRotations(k, 1, false);
      schafferF6(Z);
      break;
  }
}
