/**
 * Start-time fair queueing (Goyal, Vin and Cheng, 1996) among named users of one resource. The user with the earliest
 * start goes next. Each use moves that user's start on by its cost, and an idle user saves up no credit.
 */
export class FairShare {
  /** The start of the turn that began last. */
  #clock = 0;
  readonly #finishes = new Map<string, number>();

  startOf(user: string): number {
    return Math.max(this.#clock, this.#finishes.get(user) ?? 0);
  }

  /** Begins a turn, and returns the function that charges for it once its cost is known. */
  begin(user: string): (cost: number) => void {
    const start = this.startOf(user);
    this.#clock = start;
    return (cost) => this.#finishes.set(user, Math.max(start, this.#finishes.get(user) ?? 0) + cost);
  }
}
