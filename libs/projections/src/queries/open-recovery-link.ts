import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accounts,
  LINK_GONE,
  parseStream,
  recoveryLinkHolds,
  recoveryNeedsAnswers,
  streamOf,
  type OpenAccount,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, rereading } from '@passledger/ledger';

export interface Recovery {
  readonly accountName: string;
  /** Empty when the policy asks none. */
  readonly questions: readonly string[];
}

/** Spends nothing. */
@SentBy('anyone')
export class OpenRecoveryLink extends PassledgerQuery<{ token: string }, Recovery> {}

export async function followRecoveryLink(
  ledger: Ledger,
  token: string,
): Promise<{ linkId: VaultId; account: OpenAccount; needsAnswers: boolean }> {
  const link = await ledger.secrets.byToken('recovery-link', token);
  if (!link) throw new Refused(LINK_GONE.refusal);
  const { state: account, now } = await ledger.load(accounts, parseStream(link.stream).id);
  if (!recoveryLinkHolds(account, link.id, now)) throw new Refused(LINK_GONE.refusal);
  const needsAnswers = recoveryNeedsAnswers(account, await ledger.policies.inForce());
  return { linkId: link.id, account, needsAnswers };
}

@QueryHandler(OpenRecoveryLink)
export class OpenRecoveryLinkHandler implements IQueryHandler<OpenRecoveryLink> {
  constructor(private readonly ledger: Ledger) {}

  execute({ input: { token } }: OpenRecoveryLink): Promise<Recovery> {
    return rereading(async () => {
      const { account, needsAnswers } = await followRecoveryLink(this.ledger, token);
      const { accountName, questionsId } = account;
      if (!needsAnswers) return { accountName, questions: [] };
      // The policy began to ask for questions after this link was mailed.
      if (!questionsId) throw new Refused(LINK_GONE.refusal);
      const stream = streamOf(accounts, accountName);
      const { questions } = await this.ledger.secrets.read('questions', stream, questionsId);
      return { accountName, questions };
    });
  }
}
