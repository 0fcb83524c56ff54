import type { Refusal } from '@passledger/domain';

/** A decider's refusal, on its way out to the caller. */
export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.detail);
  }
}
