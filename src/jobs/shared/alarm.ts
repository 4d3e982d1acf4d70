/** An alarm is set at least this far ahead, because one set for the present can be lost. The gap also lets requests in between two slices. */
export const MIN_DELAY_MS = 10;
/** Before a failed call to another object is repeated. */
export const RETRY_MS = 2_000;
/** Between two looks at something that should be running. */
export const WATCH_MS = 30_000;
/** An alarm this late is taken to be lost. */
const OVERDUE_MS = 10_000;
/** How early a distant alarm, such as that of an expiry, may be. */
const EARLY_MS = 3_600_000;

export class Alarm {
  readonly #storage: DurableObjectStorage;
  /** When this instance expects to be woken; unknown after a restart. */
  #due: number | null = null;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
  }

  /** It is committed together with the writes beside it, provided that no `await` stands between them. */
  set(time: number): void {
    const due = this.#due;
    // One that is far off and a little early may stay: it sets the right one when it fires, and a move costs a commit.
    if (due !== null && due > Date.now() + EARLY_MS && due <= time && time < due + EARLY_MS) return;
    this.#store(time);
  }

  #store(time: number): void {
    this.#due = Math.max(time, Date.now() + MIN_DELAY_MS);
    void this.#storage.setAlarm(this.#due);
  }

  /** Runs the alarm's handler, then sets the alarm to the time that it returns, if any. */
  async handle(handler: () => Promise<number | null>): Promise<void> {
    const fired = this.#due;
    const time = await handler();
    // Setting again an alarm that the handler has set to fire at once would cost a commit and a second hop.
    const isSet = this.#due !== fired && Math.max(this.#due ?? 0, time ?? 0) <= Date.now() + MIN_DELAY_MS;
    if (time !== null && !isSet) this.#store(time);
  }

  /** Sets the alarm again if it is missing, long overdue or far later than `time`. The platform gives up on one after six failures. */
  async heal(time: number): Promise<void> {
    const stored = await this.#storage.getAlarm();
    const due = stored ?? this.#due;
    if (due === null || Date.now() > due + OVERDUE_MS || due > Math.max(time, Date.now()) + WATCH_MS) this.#store(time);
  }
}
