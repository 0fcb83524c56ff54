import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, LINK_GONE, streamOf } from '@passledger/domain';
import { followRecoveryLink, Ledger, Refused, retryIfStale } from '@passledger/ledger';

export interface Recovery {
  readonly accountName: string;
  /** Empty when the policy asks none. */
  readonly questions: readonly string[];
}

/** Gives the questions that a recovery link will ask. The link stays usable. */
@SentBy('anyone')
export class OpenRecoveryLink extends PassledgerQuery<{ token: string }, Recovery> {}

@QueryHandler(OpenRecoveryLink)
export class OpenRecoveryLinkHandler implements IQueryHandler<OpenRecoveryLink> {
  constructor(private readonly ledger: Ledger) {}

  execute({ input: { token } }: OpenRecoveryLink): Promise<Recovery> {
    return retryIfStale(async () => {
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
