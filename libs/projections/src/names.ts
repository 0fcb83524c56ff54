import { Injectable } from '@nestjs/common';
import { canonicalName } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** No account can have this name. */
const NOBODY = '-';

/** Finds the account that an owner means by what they type. */
@Injectable()
export class Names {
  constructor(private readonly ledger: Ledger) {}

  /** Always gives a name, so that text which matches nothing meets what an unknown name does. */
  resolve(typed: string): Promise<string> {
    return Promise.resolve(canonicalName(typed.normalize('NFKC').trim()) ?? NOBODY);
  }
}
