import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, collectIssuedPassword, parseStream } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** The account that a claim link is for, as long as the link works. The link stays usable. */
@SentBy('anyone')
export class GetClaimOwner extends PassledgerQuery<{ token: string }, string | undefined> {}

@QueryHandler(GetClaimOwner)
export class GetClaimOwnerHandler implements IQueryHandler<GetClaimOwner> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { token } }: GetClaimOwner): Promise<string | undefined> {
    const copy = await this.ledger.secrets.byToken('issued-copy', token);
    if (!copy) return undefined;
    const accountName = parseStream(copy.stream).id;
    const { state, now } = await this.ledger.load(accounts, accountName);
    return collectIssuedPassword(state, copy.id, now).refusal ? undefined : accountName;
  }
}
