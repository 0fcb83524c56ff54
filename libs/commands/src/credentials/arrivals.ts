import { Injectable } from '@nestjs/common';
import { HashingBusyError } from '@passledger/crypto';
import type { Account, Group, Secret } from '@passledger/domain';
import { Ledger, KeyedMutex, type Context, type Loaded } from '@passledger/ledger';
import { accountIn, sourceOf } from './sources';

/** Of one source's guesses at one secret. Above what the hashing queue holds for an account. */
const MAX_UNJUDGED = 256;

export interface Guess<Tested, Verdict> {
  readonly secret: Secret;
  /** Runs at once, side by side with other guesses. */
  readonly test: () => Promise<Tested>;
  /** Runs when the source's earlier guesses are counted. */
  readonly judge: (tested: Tested) => Promise<Verdict>;
}

/**
 * Has each source's guesses judged in the order in which they came. A right one is quicker to test,
 * and would otherwise overtake the failures that are about to lock it out.
 */
@Injectable()
export class Arrivals {
  private readonly turns = new KeyedMutex();

  constructor(private readonly ledger: Ledger) {}

  async inOrder<Tested, Verdict>(
    context: Context,
    { stream, state }: Loaded<Account | Group>,
    { secret, test, judge }: Guess<Tested, Verdict>,
  ): Promise<Verdict> {
    const key = `${stream} ${secret} ${sourceOf(this.ledger.keyring, context, accountIn(state))}`;
    if (this.turns.sizeOf(key) >= MAX_UNJUDGED) throw new HashingBusyError(3);
    const testing = test();
    const judging = this.turns.take(key, () => testing.then(judge));
    // One that could not be tested is told so without waiting for its turn.
    const [verdict] = await Promise.all([judging, testing]);
    return verdict;
  }
}
