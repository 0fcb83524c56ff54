import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { factorsAddedLately, type Factor } from '@passledger/domain';
import { Ledger, loadOpenAccount } from '@passledger/ledger';

export interface SecondFactorsHeld {
  /** Only a passkey has a name. Revoking the password also removes factors that were added lately. */
  readonly factors: readonly (Factor & { name: string | null; addedLately: boolean })[];
  readonly recoveryCodesLeft: number;
}

@SentBy('owner', 'helpdesk', 'security')
export class GetSecondFactors extends PassledgerQuery<{ accountName: string }, SecondFactorsHeld> {}

@QueryHandler(GetSecondFactors)
export class GetSecondFactorsHandler implements IQueryHandler<GetSecondFactors> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input }: GetSecondFactors): Promise<SecondFactorsHeld> {
    const { state: account, stream, now } = await loadOpenAccount(this.ledger, input.accountName);
    const late = factorsAddedLately(account, now);
    const factors = await Promise.all(
      account.factors.held.map(async (factor) => ({
        ...factor,
        name: (await this.ledger.secrets.find('passkey', stream, factor.id))?.name ?? null,
        addedLately: late.includes(factor),
      })),
    );
    return { factors, recoveryCodesLeft: account.factors.codes?.unused.length ?? 0 };
  }
}
