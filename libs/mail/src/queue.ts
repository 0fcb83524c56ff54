import {
  URGENCIES,
  waitingLetters,
  type OwedLetter,
  type Tables,
  type Urgency,
} from '@passledger/projections';

export interface Turn {
  readonly letter: OwedLetter;
  readonly urgency: Urgency;
}

/** Microsoft 365 takes three connections from one sender. */
const MAX_UNDER_WAY = 3;
/** How often a long pass goes back for letters that have become due again. */
const REWIND_MS = 5000;

/**
 * Says which letter goes next, in one pass. A reader has one mail under way at a time, and each
 * urgency leaves a place free for every greater one, so no one's mail holds up another's link.
 */
export class Queue {
  /** For each urgency, the sequence up to which this pass has nothing left to start. */
  private passed = [0, 0, 0];
  private rewoundAt = Date.now();

  constructor(private readonly isDue: (letter: OwedLetter) => boolean) {}

  next(tables: Tables, underWay: readonly Turn[]): Turn | undefined {
    if (Date.now() - this.rewoundAt > REWIND_MS) {
      this.passed = [0, 0, 0];
      this.rewoundAt = Date.now();
    }
    const busy = underWay.map(({ letter }) => letter.accountName);
    for (const urgency of URGENCIES) {
      const taken = underWay.filter((turn) => turn.urgency >= urgency).length;
      if (taken >= MAX_UNDER_WAY - urgency) return undefined;
      const letter = this.first(tables, urgency, busy);
      if (letter) return { letter, urgency };
    }
    return undefined;
  }

  private first(tables: Tables, urgency: Urgency, busy: (string | null)[]): OwedLetter | undefined {
    let skippedOne = false;
    for (let after = this.passed[urgency] ?? 0; ;) {
      const letters = waitingLetters(tables, urgency, after);
      if (letters.length === 0) return undefined;
      for (const letter of letters) {
        after = letter.sequence;
        const isBusy = busy.includes(letter.accountName);
        skippedOne ||= isBusy;
        if (!skippedOne) this.passed[urgency] = after;
        if (!isBusy && this.isDue(letter)) return letter;
      }
    }
  }
}
