// Problems of the CEC2006 constrained suite, of Hock and Schittkowski's collection, and classic engineering designs.
import { type Entry, entry, integers, numbered, range, reals, times, vector } from "../entry.ts";

export const CONSTRAINED: Entry[] = [
  entry("cec2006-g03", 1, "10^5*prod(x[i] for i in 0..9)", vector(10, 0, 1), {
    sense: "maximize",
    constraints: ["sum(x[i]^2 for i in 0..9) == 1"],
  }),
  entry(
    "cec2006-g05",
    5126.4981096,
    "3*x1 + 1e-6*x1^3 + 2*x2 + 2e-6/3*x2^3",
    numbered([0, 1200], [0, 1200], [-0.55, 0.55], [-0.55, 0.55]),
    {
      constraints: [
        "x3 - x4 <= 0.55",
        "x4 - x3 <= 0.55",
        "1000*sin(-x3 - 0.25) + 1000*sin(-x4 - 0.25) + 894.8 == x1",
        "1000*sin(x3 - 0.25) + 1000*sin(x3 - x4 - 0.25) + 894.8 == x2",
        "1000*sin(x4 - 0.25) + 1000*sin(x4 - x3 - 0.25) + 1294.8 == 0",
      ],
    },
  ),
  entry(
    "cec2006-g07",
    24.30620906818,
    "x1^2 + x2^2 + x1*x2 - 14*x1 - 16*x2 + (x3-10)^2 + 4*(x4-5)^2 + (x5-3)^2 + 2*(x6-1)^2 + 5*x7^2 + 7*(x8-11)^2 + 2*(x9-10)^2 + (x10-7)^2 + 45",
    numbered(...times<[number, number]>(10, [-10, 10])),
    {
      constraints: [
        "4*x1 + 5*x2 - 3*x7 + 9*x8 <= 105",
        "10*x1 - 8*x2 - 17*x7 + 2*x8 <= 0",
        "-8*x1 + 2*x2 + 5*x9 - 2*x10 <= 12",
        "3*(x1-2)^2 + 4*(x2-3)^2 + 2*x3^2 - 7*x4 <= 120",
        "5*x1^2 + 8*x2 + (x3-6)^2 - 2*x4 <= 40",
        "x1^2 + 2*(x2-2)^2 - 2*x1*x2 + 14*x5 - 6*x6 <= 0",
        "0.5*(x1-8)^2 + 2*(x2-4)^2 + 3*x5^2 - x6 <= 30",
        "-3*x1 + 6*x2 + 12*(x9-8)^2 - 7*x10 <= 0",
      ],
    },
  ),
  entry(
    "cec2006-g08",
    -0.0958250414180359,
    "-sin(2*pi*x1)^3*sin(2*pi*x2)/(x1^3*(x1 + x2))",
    numbered([0, 10], [0, 10]),
    {
      constraints: ["x1^2 - x2 + 1 <= 0", "1 - x1 + (x2 - 4)^2 <= 0"],
    },
  ),
  entry(
    "cec2006-g09",
    680.630057374402,
    "(x1-10)^2 + 5*(x2-12)^2 + x3^4 + 3*(x4-11)^2 + 10*x5^6 + 7*x6^2 + x7^4 - 4*x6*x7 - 10*x6 - 8*x7",
    numbered(...times<[number, number]>(7, [-10, 10])),
    {
      constraints: [
        "2*x1^2 + 3*x2^4 + x3 + 4*x4^2 + 5*x5 <= 127",
        "7*x1 + 3*x2 + 10*x3^2 + x4 - x5 <= 282",
        "23*x1 + x2^2 + 6*x6^2 - 8*x7 <= 196",
        "4*x1^2 + x2^2 - 3*x1*x2 + 2*x3^2 + 5*x6 - 11*x7 <= 0",
      ],
    },
  ),
  entry(
    "cec2006-g10",
    7049.24802052867,
    "x1 + x2 + x3",
    numbered([100, 1e4], [1000, 1e4], [1000, 1e4], ...times<[number, number]>(5, [10, 1000])),
    {
      constraints: [
        "0.0025*(x4 + x6) <= 1",
        "0.0025*(x5 + x7 - x4) <= 1",
        "0.01*(x8 - x5) <= 1",
        "-x1*x6 + 833.33252*x4 + 100*x1 - 83333.333 <= 0",
        "-x2*x7 + 1250*x5 + x2*x4 - 1250*x4 <= 0",
        "-x3*x8 + 1250000 + x3*x5 - 2500*x5 <= 0",
      ],
    },
  ),
  entry(
    "cec2006-g13",
    0.0539498477749,
    "exp(x1*x2*x3*x4*x5)",
    numbered([-2.3, 2.3], [-2.3, 2.3], [-3.2, 3.2], [-3.2, 3.2], [-3.2, 3.2]),
    {
      constraints: ["x1^2 + x2^2 + x3^2 + x4^2 + x5^2 == 10", "x2*x3 == 5*x4*x5", "x1^3 + x2^3 == -1"],
    },
  ),
  entry(
    "cec2006-g18",
    -0.866025403784439,
    "-0.5*(x1*x4 - x2*x3 + x3*x9 - x5*x9 + x5*x8 - x6*x7)",
    numbered(...times<[number, number]>(8, [-10, 10]), [0, 20]),
    {
      constraints: [
        "x3^2 + x4^2 <= 1",
        "x9^2 <= 1",
        "x5^2 + x6^2 <= 1",
        "x1^2 + (x2 - x9)^2 <= 1",
        "(x1 - x5)^2 + (x2 - x6)^2 <= 1",
        "(x1 - x7)^2 + (x2 - x8)^2 <= 1",
        "(x3 - x5)^2 + (x4 - x6)^2 <= 1",
        "(x3 - x7)^2 + (x4 - x8)^2 <= 1",
        "x7^2 + (x8 - x9)^2 <= 1",
        "x2*x3 <= x1*x4",
        "x3*x9 >= 0",
        "x5*x9 <= 0",
        "x6*x7 <= x5*x8",
      ],
    },
  ),
  entry(
    "cec2006-g21",
    193.7882,
    "x1",
    numbered([0, 1000], [0, 40], [0, 40], [100, 300], [6.3, 6.7], [5.9, 6.4], [4.5, 6.25]),
    {
      constraints: [
        "35*x2^0.6 + 35*x3^0.6 <= x1",
        "-300*x3 + 7500*x5 - 7500*x6 - 25*x4*x5 + 25*x4*x6 + x3*x4 == 0",
        "100*x2 + 155.365*x4 + 2500*x7 - x2*x4 - 25*x4*x7 == 15536.5",
        "x5 == log(900 - x4)",
        "x6 == log(x4 + 300)",
        "x7 == log(700 - 2*x4)",
      ],
    },
  ),
  entry(
    "cec2006-g23",
    -400,
    "-9*x5 - 15*x8 + 6*x1 + 16*x2 + 10*(x6 + x7)",
    numbered([0, 300], [0, 300], [0, 100], [0, 200], [0, 100], [0, 300], [0, 100], [0, 200], [0.01, 0.03]),
    {
      constraints: [
        "x9*x3 + 0.02*x6 <= 0.025*x5",
        "x9*x4 + 0.02*x7 <= 0.015*x8",
        "x1 + x2 == x3 + x4",
        "0.03*x1 + 0.01*x2 == x9*(x3 + x4)",
        "x3 + x6 == x5",
        "x4 + x7 == x8",
      ],
    },
  ),
  entry("cec2006-g24", -5.50801327159536, "-x1 - x2", numbered([0, 3], [0, 4]), {
    constraints: ["-2*x1^4 + 8*x1^3 - 8*x1^2 + x2 <= 2", "-4*x1^4 + 32*x1^3 - 88*x1^2 + 96*x1 + x2 <= 36"],
  }),
  entry("hock-schittkowski-13", 1, "(x1 - 2)^2 + x2^2", numbered([0, 5], [0, 5]), {
    constraints: ["(1 - x1)^3 >= x2"],
  }),
  entry("hock-schittkowski-39", -1, "-x1", numbered(...times<[number, number]>(4, [-7, 10])), {
    constraints: ["x2 == x1^3 + x3^2", "x1^2 == x2 + x4^2"],
  }),
  entry(
    "hock-schittkowski-64",
    6299.842428,
    "5*x1 + 50000/x1 + 20*x2 + 72000/x2 + 10*x3 + 144000/x3",
    numbered(...times<[number, number]>(3, [1e-5, 1e9])),
    {
      constraints: ["4/x1 + 32/x2 + 120/x3 <= 1"],
    },
  ),
  entry("tension-spring", 0.012665232788, "(N + 2)*D*d^2", reals({ d: [0.05, 2], D: [0.25, 1.3], N: [2, 15] }), {
    constraints: [
      "D^3*N >= 71785*d^4",
      "(4*D^2 - d*D)/(12566*(D*d^3 - d^4)) + 1/(5108*d^2) <= 1",
      "140.45*d >= D^2*N",
      "D + d <= 1.5",
    ],
  }),
  entry(
    "speed-reducer",
    2994.471066,
    "0.7854*x1*x2^2*(3.3333*z^2 + 14.9334*z - 43.0934) - 1.508*x1*(x5^2 + x6^2) + 7.4777*(x5^3 + x6^3) + 0.7854*(x3*x5^2 + x4*x6^2)",
    [...numbered([2.6, 3.6], [0.7, 0.8], [7.3, 8.3], [7.3, 8.3], [2.9, 3.9], [5, 5.5]), ...integers({ z: [17, 28] })],
    {
      constraints: [
        "x1*x2^2*z >= 27",
        "x1*x2^2*z^2 >= 397.5",
        "1.93*x3^3 <= x2*z*x5^4",
        "1.93*x4^3 <= x2*z*x6^4",
        "sqrt((745*x3/(x2*z))^2 + 16.9e6) <= 110*x5^3",
        "sqrt((745*x4/(x2*z))^2 + 157.5e6) <= 85*x6^3",
        "x2*z <= 40",
        "5*x2 <= x1",
        "x1 <= 12*x2",
        "1.5*x5 + 1.9 <= x3",
        "1.1*x6 + 1.9 <= x4",
      ],
    },
  ),
  entry("cantilever", 1.3399563606, "0.0624*sum(x[i] for i in 0..4)", vector(5, 0.01, 100), {
    data: { w: [61, 37, 19, 7, 1] },
    constraints: ["sum(w[i]/x[i]^3 for i in 0..4) <= 1"],
  }),
  entry(
    "points-in-square-10",
    0.421279543983903,
    "d",
    [...vector(10, 0, 1), ...vector(10, 0, 1, "y"), ...reals({ d: [0, 1] })],
    {
      sense: "maximize",
      constraints: range(10).flatMap((i) =>
        range(i).map((j) => `(x[${i}] - x[${j}])^2 + (y[${i}] - y[${j}])^2 >= d^2`),
      ),
    },
  ),
  entry(
    "thomson-12",
    49.165253058,
    "sum(sum(1/sqrt((x[i]-x[j])^2 + (y[i]-y[j])^2 + (z[i]-z[j])^2) for j in i+1..11) for i in 0..10)",
    ["x", "y", "z"].flatMap((name) => vector(12, -1, 1, name)),
    {
      constraints: range(12).map((i) => `x[${i}]^2 + y[${i}]^2 + z[${i}]^2 == 1`),
    },
  ),
  entry("entropy-200", Math.log(200), "-sum(x[i]*log(x[i]) for i in 0..199)", vector(200, 0, 1), {
    sense: "maximize",
    constraints: ["sum(x[i] for i in 0..199) == 1"],
  }),
  // Every row and every column is tied down, so one equality is redundant.
  entry("assignment-5", 35, "sum(sum((i+1)*(j+1)*x[5*i+j] for j in 0..4) for i in 0..4)", vector(25, 0, 1), {
    constraints: range(5).flatMap((k) => [
      `sum(x[${5 * k}+j] for j in 0..4) == 1`,
      `sum(x[5*i+${k}] for i in 0..4) == 1`,
    ]),
  }),
];
