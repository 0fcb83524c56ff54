import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Hasher } from '@passledger/crypto';
import { accounts, setSecurityQuestions } from '@passledger/domain';
import { Ledger, pendingSecret, Refused } from '@passledger/ledger';
import { plainForm, secretOfAnswers, type Answer } from '../credentials/answers';
import { SecretChecker } from '../credentials/secret-checker';
import { shareOf } from '../credentials/sources';
import { confirmPassword, type Confirmation } from './confirm-password';
import { requireNoSteps } from './sessions';

@SentBy('owner')
export class SetSecurityQuestions extends PassledgerCommand<
  Confirmation & { questions: readonly Answer[] }
> {}

@CommandHandler(SetSecurityQuestions)
export class SetSecurityQuestionsHandler implements ICommandHandler<SetSecurityQuestions> {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly checker: SecretChecker,
  ) {}

  async execute({ context, input }: SetSecurityQuestions): Promise<undefined> {
    const { session, questions } = input;
    if (new Set(questions.map(({ question }) => plainForm(question))).size < questions.length) {
      const detail = 'Each question must differ from the others.';
      throw new Refused({ code: 'invalid-request', detail, field: 'questions' });
    }
    if (!session.pending.includes('set-security-questions')) {
      requireNoSteps(session);
      await confirmPassword(this.checker, context, input);
    }

    const entry = pendingSecret('questions', async () => ({
      questions: questions.map(({ question }) => question),
      answersHash: await this.hasher.hash(
        secretOfAnswers(questions),
        shareOf(context, session.accountName),
      ),
    }));
    const command = { sessionEpoch: session.epoch, questionsId: entry.id, count: questions.length };
    return this.ledger.run(accounts, session.accountName, context, {
      pendingSecrets: [entry],
      decide: (account, now) => setSecurityQuestions(account, command, session.policyHistory, now),
    });
  }
}
