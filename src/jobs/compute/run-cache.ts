// The objects in an isolate share its 128 MB. A run is kept between slices only while all kept runs fit in a budget;
// the others are rebuilt from storage each time, which costs time and changes no result.

/** A run that has not been used for this long is dropped to make room for another. */
const IDLE_MS = 10_000;

export class RunCache<Value> {
  readonly #budget: number;
  /** Least recently kept first. */
  readonly #entries = new Map<string, { value: Value; bytes: number; keptAt: number }>();
  #bytes = 0;

  constructor(budget: number) {
    this.#budget = budget;
  }

  /** Removes and returns the entry, so that a run which then throws is not found again. */
  take(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    this.#entries.delete(key);
    this.#bytes -= entry.bytes;
    return entry.value;
  }

  /** Jobs take turns, so evicting a busy one would make every slice a miss: a newcomer is turned away instead. */
  keep(key: string, value: Value, bytes: number): void {
    const now = Date.now();
    this.take(key);
    for (const [other, { keptAt }] of this.#entries) {
      if (now - keptAt < IDLE_MS) break;
      this.take(other);
    }
    if (this.#entries.size > 0 && this.#bytes + bytes > this.#budget) return;
    this.#entries.set(key, { value, bytes, keptAt: now });
    this.#bytes += bytes;
  }
}
