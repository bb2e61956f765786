export const NEVER = Number.MAX_SAFE_INTEGER;

/** Tells the time to rules, and learns from their questions when an answer will first be different. */
export class ReviewClock {
  nextChange = NEVER;

  constructor(readonly now: number) {}

  /** Null is never. */
  reached(time: number | null): boolean {
    if (time === null) return false;
    if (time > this.now) this.nextChange = Math.min(this.nextChange, time);
    return time <= this.now;
  }
}
