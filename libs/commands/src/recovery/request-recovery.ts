import { setTimeout } from 'node:timers/promises';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { newToken } from '@passledger/crypto';
import { accounts, requestRecovery } from '@passledger/domain';
import { pendingSecret, Ledger } from '@passledger/ledger';
import { AccountNameResolver } from '@passledger/projections';

@SentBy('anyone')
export class RequestRecovery extends PassledgerCommand<{ accountName: string }> {}

/** Every answer waits this long, so that the time does not tell whether the account exists. */
const ANSWER_AFTER_MS = 250;

@CommandHandler(RequestRecovery)
export class RequestRecoveryHandler implements ICommandHandler<RequestRecovery> {
  constructor(
    private readonly ledger: Ledger,
    private readonly names: AccountNameResolver,
  ) {}

  async execute({ context, input }: RequestRecovery): Promise<undefined> {
    const delay = setTimeout(ANSWER_AFTER_MS);
    const token = newToken();
    const link = pendingSecret(
      'recovery-link',
      () => ({ token }),
      this.ledger.secrets.idFor('recovery-link', token),
    );
    const policy = await this.ledger.policies.inForce();
    await this.ledger.run(accounts, await this.names.resolve(input.accountName), context, {
      pendingSecrets: [link],
      decide: (account, now) => requestRecovery(account, link.id, policy, now),
    });
    await delay;
    return undefined;
  }
}
