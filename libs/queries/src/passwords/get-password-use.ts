import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, isIssued } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** Facts that the help desk needs, and that the password's state alone does not tell. */
export interface PasswordUse {
  /** Issued and not chosen: once expired, it opens nothing. */
  readonly issued: boolean;
  /** An issued password that has opened the portal. */
  readonly used: boolean;
}

@SentBy('helpdesk', 'auditor', 'viewer', 'security', 'provisioner')
export class GetPasswordUse extends PassledgerQuery<{ accountName: string }, PasswordUse> {}

@QueryHandler(GetPasswordUse)
export class GetPasswordUseHandler implements IQueryHandler<GetPasswordUse> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName } }: GetPasswordUse): Promise<PasswordUse> {
    const { state } = await this.ledger.load(accounts, accountName);
    return state.status === 'open' && isIssued(state.password)
      ? { issued: true, used: state.password.used }
      : { issued: false, used: false };
  }
}
