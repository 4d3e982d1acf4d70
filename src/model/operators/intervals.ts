// Interval arithmetic works on numbered slots in typed arrays, so that a pass over a model allocates nothing.
//
// A slot's interval holds every value that its function takes over a box: both the true value and the one that the
// kernel computes. An infinite end means "no bound". At a pole, such as 1/0 or log(0), the interval holds the limits
// from within the box, and the point itself counts as undefined.

/** What is known of a function over a box. A larger state says less, and passes from arguments to their users. */
export const State = {
  /** Defined and continuous throughout. */
  continuous: 0,
  /** Defined throughout, but it may jump. */
  defined: 1,
  /** Perhaps undefined somewhere: NaN, or at a pole. The interval holds the values that are defined. */
  partial: 2,
  /** Defined nowhere. The interval is [Infinity, -Infinity]. */
  empty: 3,
} as const;

export class Intervals {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly state: Uint8Array;

  constructor(slots: number) {
    this.lower = new Float64Array(slots);
    this.upper = new Float64Array(slots);
    this.state = new Uint8Array(slots);
  }

  set(slot: number, lower: number, upper: number, state: number): void {
    this.lower[slot] = lower;
    this.upper[slot] = upper;
    this.state[slot] = state;
  }

  setEmpty(slot: number): void {
    this.set(slot, Infinity, -Infinity, State.empty);
  }

  setConstant(slot: number, value: number): void {
    if (Number.isNaN(value)) this.setEmpty(slot);
    else if (Number.isFinite(value)) this.set(slot, value, value, State.continuous);
    else this.set(slot, Math.min(value, Number.MAX_VALUE), Math.max(value, -Number.MAX_VALUE), State.partial);
  }

  /** Widens a slot to hold these values too. */
  include(slot: number, lower: number, upper: number): void {
    this.lower[slot] = Math.min(this.lower[slot], lower);
    this.upper[slot] = Math.max(this.upper[slot], upper);
  }

  isPoint(slot: number): boolean {
    return this.lower[slot] === this.upper[slot];
  }

  holds(slot: number, value: number): boolean {
    return this.lower[slot] <= value && value <= this.upper[slot];
  }

  /** The least absolute value in a slot. */
  nearest(slot: number): number {
    return Math.max(0, this.lower[slot], -this.upper[slot]);
  }

  /** The largest absolute value in a slot. */
  farthest(slot: number): number {
    return Math.max(-this.lower[slot], this.upper[slot]);
  }
}
