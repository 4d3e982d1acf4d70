/** The long polls that an object holds. */
export class Waiters {
  readonly #wakers = new Set<() => void>();

  /** Resolves once `done` holds after a change, or the time is up. */
  until(done: () => boolean, milliseconds: number): Promise<void> {
    if (milliseconds <= 0 || done()) return Promise.resolve();
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.#wakers.delete(wake);
        resolve();
      };
      const wake = (): void => {
        if (done()) finish();
      };
      const timer = setTimeout(finish, milliseconds);
      this.#wakers.add(wake);
    });
  }

  changed(): void {
    for (const wake of this.#wakers) wake();
  }
}
