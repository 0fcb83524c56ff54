import { Injectable } from '@nestjs/common';
import {
  accounts,
  canonicalName,
  refuse,
  type Account,
  type AccountEvent,
  type Assistance,
  type Decision,
  type Instant,
  type OnBehalfOf,
  type Proof,
} from '@passledger/domain';
import { Ledger, pendingSecret, type Context, type PendingSecret } from '@passledger/ledger';
import type { Answer } from './answers';
import { SecretChecker } from './secret-checker';

export type OfferedProof =
  | { readonly type: 'photo-id'; readonly reference: string }
  | { readonly type: 'supervisor'; readonly supervisor: string }
  | { readonly type: 'challenge'; readonly answers: readonly Answer[] };

export interface AssistanceRequest {
  readonly accountName: string;
  readonly proof: OfferedProof;
  readonly onBehalfOf?: string;
}

const WRONG_ANSWERS = refuse('proof-rejected', 'The answers are wrong, or locked for a while.');

/** Clause 15: turns the proof that staff offer into what the log records. */
@Injectable()
export class ProofChecker {
  constructor(
    private readonly ledger: Ledger,
    private readonly secretChecker: SecretChecker,
  ) {}

  /** Checks security answers if they are the proof. The other kinds are for `decide` to judge. */
  async prepare(
    context: Context,
    input: AssistanceRequest,
    decide: (account: Account, assistance: Assistance, now: Instant) => Decision<AccountEvent>,
  ): Promise<{ assistance: Assistance; notes: (PendingSecret | undefined)[] }> {
    const { accountName } = input;
    const [proof, proofNote] = recorded(input.proof);
    const [onBehalfOf, operatorNote] = await this.operatorOf(input.onBehalfOf);
    const supervisor =
      proof.type === 'supervisor'
        ? (await this.ledger.load(accounts, proof.supervisor)).state
        : undefined;
    const assistance = { actor: context.actor, proof, onBehalfOf, supervisor };

    if (input.proof.type === 'challenge') {
      await this.secretChecker.answers(context, accountName, {
        answers: input.proof.answers,
        decide: (account, now) => decide(account, assistance, now),
        ifWrong: WRONG_ANSWERS.refusal,
      });
    }
    return { assistance, notes: [proofNote, operatorNote] };
  }

  /** Only an account's name may stand in the log: a person's name or address goes to the vault. */
  private async operatorOf(text: string | undefined): Promise<[OnBehalfOf | null, PendingSecret?]> {
    if (text === undefined) return [null];
    const accountName = canonicalName(text);
    if (accountName && (await this.ledger.load(accounts, accountName)).revision >= 0)
      return [{ accountName }];
    const note = pendingSecret('note', () => ({ text }));
    return [{ noteId: note.id }, note];
  }
}

function recorded(proof: OfferedProof): [Proof, PendingSecret?] {
  switch (proof.type) {
    case 'photo-id': {
      const note = pendingSecret('note', () => ({ text: proof.reference }));
      return [{ type: 'photo-id', noteId: note.id }, note];
    }
    case 'supervisor':
      return [{ type: 'supervisor', supervisor: proof.supervisor }];
    case 'challenge':
      return [{ type: 'challenge' }];
  }
}
