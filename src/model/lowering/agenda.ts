// Definitions are worked out when they are first needed, and a recurrence may need thousands in a chain. The agenda
// keeps such a chain off the call stack: a task that lies too deep is put first, and those that wait for it start again.
import { grouped, TooLarge } from "../faults.ts";

/** The nesting that tasks may add up to before one is put off. A text may add its own 200 to this, twice. */
const MOST_NESTING = 100;
/** What entering a definition is worth, in levels of nesting. */
const ENTRY_NESTING = 3;
/** A waiting task holds about 500 bytes. */
const MOST_WAITING = 40_000;
const PUT_OFF = Symbol("put off");

export interface Task {
  readonly key: string;
  readonly nesting: number;
  /** Stores its own result. It may be abandoned, and begun again. */
  work(): void;
  /** The fault to throw if the task turns out to need itself. */
  circular(): Error;
}

export class Agenda {
  /** Begun and not finished, each needed by the one before it. */
  readonly #waiting: Task[] = [];
  readonly #keys = new Set<string>();
  #nesting = 0;

  hasRoomFor(nesting: number): boolean {
    return this.#nesting === 0 || this.#nesting + nesting + ENTRY_NESTING <= MOST_NESTING;
  }

  within<T>(nesting: number, work: () => T): T {
    this.#nesting += nesting + ENTRY_NESTING;
    try {
      return work();
    } finally {
      this.#nesting -= nesting + ENTRY_NESTING;
    }
  }

  complete(task: Task): void {
    if (this.#keys.has(task.key)) throw task.circular();
    if (this.#waiting.length >= MOST_WAITING) {
      const mend = "Count the other way, so that each entry comes after those that it uses.";
      throw new TooLarge(
        `A chain of entries that use later ones passes the limit of ${grouped(MOST_WAITING)}. ${mend}`,
      );
    }
    this.#keys.add(task.key);
    if (this.#waiting.push(task) > 1) {
      if (!this.hasRoomFor(task.nesting)) throw PUT_OFF;
      this.#finishLast();
      return;
    }
    while (this.#waiting.length > 0) {
      try {
        this.#finishLast();
      } catch (thrown) {
        if (thrown !== PUT_OFF) throw thrown;
      }
    }
  }

  #finishLast(): void {
    const task = this.#waiting[this.#waiting.length - 1];
    this.within(task.nesting, task.work);
    this.#waiting.pop();
    this.#keys.delete(task.key);
  }
}
