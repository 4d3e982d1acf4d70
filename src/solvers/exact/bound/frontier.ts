// The regions that are still open, as plain data. Together with those that were closed they cover the whole problem,
// so the least of all their bounds is a bound on it.
import type { PackedBasis } from "./basis.ts";

/** Past this the tree goes depth first, which needs next to no memory and loses nothing. */
const ROOMY_BYTES = 3e6;
/** Past this a region is closed with the bound that it has. */
const MOST_BYTES = 4e6;
/** Beside those, the room for bases. Past this, the regions that are least likely to be visited lose theirs. */
const MOST_START_BYTES = 1.5e6;
const BYTES_PER_REGION = 200;

export interface Split {
  node: number;
  from: number;
  until: number;
  isUpper: boolean;
  /** The parent's relaxed value, and how far the split moves its solution; 0 where nothing is to be learnt. */
  value: number;
  distance: number;
}

export interface Region {
  bound: number;
  /** Its share of the tree is 2^-depth. */
  share: number;
  /** Triples of a node and its bounds, where the parent's differ from the root's. Siblings share it. */
  changes: Float64Array;
  /** Null at the root. */
  split: Split | null;
  /** The parent's basis. Without one, a visit begins where the last one ended. */
  start: PackedBasis | null;
  visits: number;
}

export interface Frontier {
  /** A binary heap, lowest bound first. */
  heap: Region[];
  /** These go before the heap, last first. */
  stack: Region[];
  bytes: number;
  startBytes: number;
  /** The least bound of any part that has been closed or cut off. */
  floor: number;
  closedShare: number;
}

export function createFrontier(changes = new Float64Array(0)): Frontier {
  const root = { bound: -Infinity, share: 1, changes, split: null, start: null, visits: 0 };
  return { heap: [], stack: [root], bytes: bytesOf(root), startBytes: 0, floor: Infinity, closedShare: 0 };
}

function bytesOf({ changes }: Region): number {
  return BYTES_PER_REGION + changes.byteLength;
}

function startBytesOf({ start }: Region): number {
  return start ? BYTES_PER_REGION + start.places.byteLength + start.cuts.byteLength : 0;
}

/** Counts a region's bytes in (`sign` 1) or out (-1). */
function count(frontier: Frontier, region: Region, sign: number): void {
  frontier.bytes += sign * bytesOf(region);
  frontier.startBytes += sign * startBytesOf(region);
}

/** Frees half the room for bases, from the regions that would be taken last. */
function dropStarts(frontier: Frontier): void {
  for (const region of [...frontier.heap.toReversed(), ...frontier.stack]) {
    if (frontier.startBytes <= MOST_START_BYTES / 2) return;
    frontier.startBytes -= startBytesOf(region);
    region.start = null;
  }
}

export function close(frontier: Frontier, { bound, share }: Region): void {
  frontier.floor = Math.min(frontier.floor, bound);
  frontier.closedShare += share;
}

export function add(frontier: Frontier, region: Region, isNext: boolean): void {
  const { heap, stack, bytes } = frontier;
  if (bytes > MOST_BYTES) {
    close(frontier, region);
    return;
  }
  if (frontier.startBytes > MOST_START_BYTES) dropStarts(frontier);
  count(frontier, region, 1);
  if (isNext || bytes > ROOMY_BYTES) {
    stack.push(region);
    return;
  }
  let at = heap.length;
  for (; at > 0 && heap[(at - 1) >> 1].bound > region.bound; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = region;
}

function takeLowest(heap: Region[]): Region | undefined {
  const [lowest] = heap;
  const last = heap.pop();
  if (!last || heap.length === 0) return lowest;
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].bound < heap[child].bound) child++;
    if (heap[child].bound >= last.bound) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return lowest;
}

export function take(frontier: Frontier): Region | undefined {
  const region = frontier.stack.pop() ?? takeLowest(frontier.heap);
  if (region) count(frontier, region, -1);
  return region;
}

/** Closes the regions of the heap whose bound has reached `enough`. */
export function prune(frontier: Frontier, enough: number): void {
  const heap = frontier.heap.sort((a, b) => (a.bound < b.bound ? -1 : Number(a.bound > b.bound)));
  while (heap.length > 0 && heap[heap.length - 1].bound >= enough) {
    const region = heap.pop() as Region;
    count(frontier, region, -1);
    close(frontier, region);
  }
}

/** Closes every region, since this bound is known to be the best there is. */
export function closeAll(frontier: Frontier, bound: number): void {
  const floor = Math.max(bound, lowestBound(frontier));
  Object.assign(frontier, { heap: [], stack: [], bytes: 0, startBytes: 0, floor, closedShare: 1 });
}

export function isExhausted({ heap, stack }: Frontier): boolean {
  return heap.length + stack.length === 0;
}

export function lowestBound({ heap, stack, floor }: Frontier): number {
  return stack.reduce((least, { bound }) => Math.min(least, bound), Math.min(floor, heap[0]?.bound ?? Infinity));
}
