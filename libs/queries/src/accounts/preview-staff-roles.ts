import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { warningsOfGrant, type Role, type Warning } from '@passledger/domain';
import { Ledger, loadOpenAccount } from '@passledger/ledger';

/** What an administrator should know before setting these roles. */
@SentBy('admin')
export class PreviewStaffRoles extends PassledgerQuery<
  { accountName: string; roles: readonly Role[] },
  { warnings: Warning[] }
> {}

@QueryHandler(PreviewStaffRoles)
export class PreviewStaffRolesHandler implements IQueryHandler<PreviewStaffRoles> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input }: PreviewStaffRoles): Promise<{ warnings: Warning[] }> {
    const { state: account } = await loadOpenAccount(this.ledger, input.accountName);
    return { warnings: warningsOfGrant(account, input.roles) };
  }
}
