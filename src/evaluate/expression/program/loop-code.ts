// The instructions of one loop: selected, put in order, and given registers that are reused once they are read.

import { IN_POINT, REPEATED } from "../../../math/interpreter.ts";
import { isContiguous, loopBody, type Node, reachable } from "../../../model/graph/node.ts";
import { countReaders, type Selection, select } from "./fusion.ts";
import type { Batch, Layout } from "./layout.ts";

/** An instruction that takes results out of a loop. */
export interface Sink extends Selection {
  readonly to: number;
  /** Gives the instruction's operands, where they are not simply those of its inputs. */
  readonly arrange?: (operands: number[]) => number[];
  /** How many plain sweeps its work is worth, if not one. */
  readonly sweeps?: number;
}

type Emit = (op: string, to: number, operands: readonly number[], sweeps?: number) => void;

/** The program around a loop. */
interface Surroundings {
  readonly layout: Layout;
  readonly batch: Batch;
  /** The operand for a scalar that has been computed. */
  operand(node: Node): number;
}

export function assembleLoop(assembler: Surroundings, wanted: readonly Sink[], emit: Emit): void {
  const { layout, batch } = assembler;
  const roots = wanted.flatMap(({ inputs }) => inputs);
  const vectors = loopBody(roots).filter(({ length }) => length > 0);
  const readers = countReaders([roots, ...vectors.map(({ args }) => args)]);
  const isPrivate = (node: Node): boolean => node.length > 0 && readers.get(node) === 1;

  const sinks = wanted.map((sink) => ({ ...sink, ...select(sink.op, sink.inputs, isPrivate) }));
  const selections = new Map<Node, Selection>();
  const sinkInputs = sinks.flatMap(({ inputs }) => inputs);
  const order = reachable(sinkInputs, (node) => {
    const selection = select(node.op, node.length > 0 ? node.args : [], isPrivate);
    selections.set(node, selection);
    return selection.inputs;
  });

  const unread = countReaders([sinkInputs, ...[...selections.values()].map(({ inputs }) => inputs)]);
  const operands = new Map<Node, number>();
  const borrowed = new Map<Node, number>();
  const read = (inputs: readonly Node[]): number[] =>
    inputs.map((node) => {
      const left = (unread.get(node) as number) - 1;
      unread.set(node, left);
      if (left === 0 && borrowed.has(node)) layout.giveBack(borrowed.get(node) as number, node.length);
      return operands.get(node) as number;
    });

  const compute = (node: Node): number => {
    if (node.op === "constant") return layout.leaf(node);
    const places = node.value as Float64Array;
    const isIndexed = node.op === "variable" && node.length > 0;
    if (isIndexed && isContiguous(places)) return (batch.address + 8 * places[0]) | IN_POINT;
    const { op, inputs } = selections.get(node) as Selection;
    const sources = read(inputs);
    const to = layout.borrow(node.length);
    borrowed.set(node, to);
    if (node.length === 0) emit("splat", to, [assembler.operand(node)]);
    else if (isIndexed) emit("gather", to, [batch.address, layout.leaf(node)]);
    else emit(op, to, node.polyline ? [...sources, layout.polyline(node.polyline)] : sources);
    return node.length === 0 ? to | REPEATED : to;
  };

  // Each sink comes as soon as its last input is ready, which frees registers early.
  const lastInput = ({ inputs }: Sink): number => inputs.reduce((last, { id }) => Math.max(last, id), -1);
  const waiting = sinks.map((sink) => ({ sink, after: lastInput(sink) })).sort((a, b) => a.after - b.after);
  let next = 0;
  const drain = (ready: number): void => {
    for (; next < waiting.length && waiting[next].after <= ready; next++) {
      const { op, to, inputs, arrange, sweeps } = waiting[next].sink;
      emit(op, to, arrange ? arrange(read(inputs)) : read(inputs), sweeps);
    }
  };
  drain(-1);
  for (const node of order) {
    operands.set(node, compute(node));
    drain(node.id);
  }
}
