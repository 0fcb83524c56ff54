import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import {
  accounts,
  assistedReset,
  canonicalName,
  inForce,
  refuse,
  type OnBehalfOf,
  type Proof,
} from '@passledger/domain';
import { draft, Ledger, Refused, rereading, type Draft } from '@passledger/ledger';
import type { Answer } from '../credentials/answers';
import { expiryReply, type Expiry } from '../credentials/expiry-reply';
import { Generator } from '../credentials/generator';
import { Guard, refusingAs } from '../credentials/guard';

export type OfferedProof =
  | { readonly type: 'photo-id'; readonly reference: string }
  | { readonly type: 'supervisor'; readonly supervisor: string }
  | { readonly type: 'challenge'; readonly answers: readonly Answer[] };

@SentBy('helpdesk')
export class AssistedReset extends PassledgerCommand<
  { accountName: string; proof: OfferedProof; onBehalfOf?: string },
  Expiry
> {}

const WRONG_ANSWERS = refuse('proof-rejected', 'The answers are wrong, or the account is locked.');

@CommandHandler(AssistedReset)
export class AssistedResetHandler implements ICommandHandler<AssistedReset> {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: Generator,
    private readonly guard: Guard,
  ) {}

  async execute({ context, input }: AssistedReset): Promise<Expiry> {
    const { accountName } = input;
    const history = await this.ledger.policies.history();
    const policy = inForce(history);
    const [proof, proofNote] = recorded(input.proof);
    const [onBehalfOf, operatorNote] = await this.operatorOf(input.onBehalfOf);
    const supervisor =
      proof.type === 'supervisor'
        ? (await this.ledger.load(accounts, proof.supervisor)).state
        : undefined;
    const request = { actor: context.actor, proof, onBehalfOf, supervisor };

    if (input.proof.type === 'challenge') {
      // Someone who may not reset this account may not try its answers either.
      const { state, now } = await this.ledger.load(accounts, accountName);
      const { refusal } = assistedReset(state, { ...request, hashId: '', copyId: '' }, policy, now);
      if (refusal) throw new Refused(refusal);
      await refusingAs(
        WRONG_ANSWERS.refusal,
        this.guard.answers(context, accountName, input.proof.answers),
      );
    }

    return rereading(() => {
      const { ids, drafts } = this.generator.forAccount(policy.policy);
      return this.ledger.run(accounts, accountName, context, {
        drafts: [...drafts, proofNote, operatorNote],
        decide: (account, now) => assistedReset(account, { ...request, ...ids }, policy, now),
        reply: ({ state }) => expiryReply(state, history),
      });
    });
  }

  /** Only an account's name may stand in the log: a person's name or address goes to the vault. */
  private async operatorOf(text: string | undefined): Promise<[OnBehalfOf | null, Draft?]> {
    if (text === undefined) return [null];
    const accountName = canonicalName(text);
    if (accountName && (await this.ledger.load(accounts, accountName)).revision >= 0)
      return [{ accountName }];
    const note = draft('note', () => ({ text }));
    return [{ noteId: note.id }, note];
  }
}

function recorded(proof: OfferedProof): [Proof, Draft?] {
  switch (proof.type) {
    case 'photo-id': {
      const note = draft('note', () => ({ text: proof.reference }));
      return [{ type: 'photo-id', noteId: note.id }, note];
    }
    case 'supervisor':
      return [{ type: 'supervisor', supervisor: proof.supervisor }];
    case 'challenge':
      return [{ type: 'challenge' }];
  }
}
