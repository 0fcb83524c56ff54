import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, liftLock } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** Lifts an account's locks without a reset. The reply says whether there were any. */
@SentBy('helpdesk')
export class LiftLock extends PassledgerCommand<{ accountName: string }, { lifted: boolean }> {}

@CommandHandler(LiftLock)
export class LiftLockHandler implements ICommandHandler<LiftLock> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: LiftLock): Promise<{ lifted: boolean }> {
    return this.ledger.run(accounts, input.accountName, context, {
      decide: (account, now) => liftLock(account, context.actor, now),
      reply: (_, events) => ({ lifted: events.length > 0 }),
    });
  }
}
