/** An invocation may have six calls open at once. */
const PARALLEL_CALLS = 6;

export function* inGroups<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let at = 0; at < items.length; at += PARALLEL_CALLS) yield items.slice(at, at + PARALLEL_CALLS);
}

/** Calls other objects for each item. A failure is logged and holds up no other; false if there was one. */
export async function attemptEach<Item>(items: readonly Item[], call: (item: Item) => Promise<void>): Promise<boolean> {
  let succeeded = true;
  for (const group of inGroups(items)) {
    const outcomes = await Promise.all(group.map((item) => attempt(() => call(item))));
    succeeded &&= outcomes.every(Boolean);
  }
  return succeeded;
}

/** For a call that can be repeated later. A failure is logged, and gives null. */
export async function attempt<Value>(call: () => Promise<Value>): Promise<{ value: Value } | null> {
  try {
    return { value: await call() };
  } catch (error) {
    console.warn(JSON.stringify({ event: "call-failed", error: String(error) }));
    return null;
  }
}

/** The promise's value, or null once the time is up. */
export async function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | null> {
  let timer: ReturnType<typeof setTimeout> | null = null;
  const timeout = new Promise<null>((resolve) => {
    timer = setTimeout(() => resolve(null), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}
