import { Injectable } from '@nestjs/common';
import { accounts, canonicalName, normalForm } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { ownersOfAddress } from './people';
import { Projector } from './projector';

/** No account can have this name. */
const NOBODY = '-';

/** Finds the account that an owner means by what they type. */
@Injectable()
export class AccountNameResolver {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  /**
   * Always gives a name, so that text which matches nothing is treated like an unknown account. An
   * address costs the same look-ups whether it belongs to one account, to several or to none.
   */
  async resolve(typed: string): Promise<string> {
    const text = normalForm(typed, 'NFKC').trim();
    const name = canonicalName(text);
    if (!text.includes('@')) return name ?? NOBODY;
    // A name may hold an @ too. It comes first, or giving someone that address would shut its owner out.
    if (name && (await this.ledger.load(accounts, name)).state.status === 'open') return name;
    const { projector, ledger } = this;
    const [owner, other] = await ownersOfAddress({ projector, keyring: ledger.keyring }, typed);
    return (other ? undefined : owner) ?? name ?? NOBODY;
  }
}
