import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, suspendAccess } from '@passledger/domain';
import { Ledger, pendingSecret, unregisteredAmong } from '@passledger/ledger';

export interface Suspended {
  readonly accountName: string;
  /** No system has these names, so they may be typing errors that block nothing. */
  readonly unregisteredSystems?: readonly string[];
}

/** Suspends access to the named systems, or all access if none is named. */
@SentBy('security')
export class SuspendAccess extends PassledgerCommand<
  {
    accountName: string;
    reason: string;
    systems?: readonly string[];
  },
  Suspended
> {}

@CommandHandler(SuspendAccess)
export class SuspendAccessHandler implements ICommandHandler<SuspendAccess> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: SuspendAccess): Promise<Suspended> {
    const unregisteredSystems = await unregisteredAmong(this.ledger, input.systems ?? []);
    const note = pendingSecret('note', () => ({ text: input.reason }));
    return this.ledger.run(accounts, input.accountName, context, {
      pendingSecrets: [note],
      reply: () => ({
        accountName: input.accountName,
        ...(unregisteredSystems.length > 0 && { unregisteredSystems }),
      }),
      decide: (account) =>
        suspendAccess(account, { noteId: note.id, systems: input.systems ?? null }),
    });
  }
}
