// Makes Wasm code count its own work. Each function, and each turn of a loop, takes its length in instructions from a
// global called the fuel, and a function that is entered with none left traps. The count is the same on every machine.
import { leb128, Reader, sized, vector } from "./binary.ts";

const OP = { block: 0x02, loop: 0x03, if: 0x04, end: 0x0b, branchTable: 0x0e, callIndirect: 0x11, prefix: 0xfc };
/** Long code is mostly branches that are not taken. This is also the largest constant that takes one byte. */
const MOST_FUEL = 63;
/** How many numbers follow each instruction with the prefix: conversions, then bulk memory. */
const PREFIXED_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1];

function skipOperands(op: number, code: Reader): void {
  const within = (first: number, last: number): boolean => op >= first && op <= last;
  let numbers = 0;
  if (op === 0x43) code.at += 4;
  else if (op === 0x44) code.at += 8;
  else if (op === OP.branchTable) numbers = code.number() + 1;
  else if (op === OP.prefix) numbers = PREFIXED_OPERANDS[code.number()];
  else if (op === OP.callIndirect || within(0x28, 0x3e)) numbers = 2;
  else if (within(0x02, 0x04) || within(0x0c, 0x0d) || op === 0x10 || within(0x20, 0x24) || within(0x3f, 0x42)) {
    numbers = 1;
  } else if (!within(0x45, 0xc4) && ![0x00, 0x01, 0x05, OP.end, 0x0f, 0x1a, 0x1b].includes(op)) numbers = Number.NaN;
  if (!(numbers >= 0)) throw new Error(`The meter does not know the Wasm instruction 0x${op.toString(16)}.`);
  for (let k = 0; k < numbers; k++) code.number();
}

/** A function's body or a loop's, without the loops inside it. */
interface Stretch {
  readonly start: number;
  instructions: number;
}

function stretchesOf(body: Uint8Array): Stretch[] {
  const code = new Reader(body);
  for (let operands = 2 * code.number(); operands > 0; operands--) code.number();
  const stretches = [{ start: code.at, instructions: 0 }];
  const open = [stretches[0]];
  while (!code.isDone) {
    const op = code.byte();
    skipOperands(op, code);
    const current = open[open.length - 1];
    current.instructions++;
    if (op === OP.loop) {
      stretches.push({ start: code.at, instructions: 0 });
      open.push(stretches[stretches.length - 1]);
    } else if (op === OP.block || op === OP.if) open.push(current);
    else if (op === OP.end) open.pop();
  }
  return stretches;
}

/** The code section, metered. `fuel` is the index of a mutable i64 global. */
export function meterCode(section: Reader, fuel: number): Buffer {
  const [get, set] = [0x23, 0x24].map((op) => [op, ...leb128(fuel)]);
  const take = (amount: number): number[] => [...get, 0x42, Math.min(amount, MOST_FUEL), 0x7d, ...set];
  const trapIfEmpty = [...get, 0x42, 0, 0x53, OP.if, 0x40, 0x00, OP.end];
  const bodies = Array.from({ length: section.number() }, () => {
    const body = section.sized();
    const stretches = stretchesOf(body);
    const pieces = stretches.flatMap(({ start, instructions }, k) => [
      Uint8Array.from(k === 0 ? [...trapIfEmpty, ...take(instructions)] : take(instructions)),
      body.subarray(start, stretches[k + 1]?.start),
    ]);
    return sized(Buffer.concat([body.subarray(0, stretches[0].start), ...pieces]));
  });
  return vector(bodies);
}
