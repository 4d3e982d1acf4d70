// The regions that are still open, as plain data. Together with those that were closed they cover the whole problem,
// so the least of all their bounds is a bound on it.

/** Past this the tree goes depth first, which needs next to no memory and loses nothing. */
const ROOMY_BYTES = 3e6;
/** Past this a region is closed with the bound that it has. */
const MOST_BYTES = 4e6;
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
  visits: number;
}

export interface Frontier {
  /** A binary heap, lowest bound first. */
  heap: Region[];
  /** These go before the heap, last first. */
  stack: Region[];
  bytes: number;
  /** The least bound of any part that has been closed or cut off. */
  floor: number;
  closedShare: number;
}

export function createFrontier(changes = new Float64Array(0)): Frontier {
  const root = { bound: -Infinity, share: 1, changes, split: null, visits: 0 };
  return { heap: [], stack: [root], bytes: bytesOf(root), floor: Infinity, closedShare: 0 };
}

function bytesOf({ changes }: Pick<Region, "changes">): number {
  return BYTES_PER_REGION + changes.byteLength;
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
  frontier.bytes += bytesOf(region);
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
  if (region) frontier.bytes -= bytesOf(region);
  return region;
}

/** Closes the regions of the heap whose bound has reached `enough`. */
export function prune(frontier: Frontier, enough: number): void {
  const heap = frontier.heap.sort((a, b) => (a.bound < b.bound ? -1 : Number(a.bound > b.bound)));
  while (heap.length > 0 && heap[heap.length - 1].bound >= enough) {
    const region = heap.pop() as Region;
    frontier.bytes -= bytesOf(region);
    close(frontier, region);
  }
}

export function isExhausted({ heap, stack }: Frontier): boolean {
  return heap.length + stack.length === 0;
}

export function lowestBound({ heap, stack, floor }: Frontier): number {
  return stack.reduce((least, { bound }) => Math.min(least, bound), Math.min(floor, heap[0]?.bound ?? Infinity));
}
