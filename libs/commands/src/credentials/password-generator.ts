import { Injectable } from '@nestjs/common';
import { Hasher, newToken } from '@passledger/crypto';
import type { Account, Generated, Policy } from '@passledger/domain';
import { Ledger, pendingSecret, type Context, type PendingSecret } from '@passledger/ledger';
import { generatePassword } from '@passledger/password-rules';
import { PasswordStandard } from './password-standard';
import { shareOf } from './sources';

export interface GeneratedDrafts<State> {
  readonly ids: Generated;
  readonly drafts: PendingSecret<State>[];
}

/** Clauses 14 and 17: one generator. The password goes to the vault, and never back to the caller. */
@Injectable()
export class PasswordGenerator {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly passwordStandard: PasswordStandard,
  ) {}

  forAccount(context: Context, policy: Policy): GeneratedDrafts<Account> {
    const token = newToken();
    let made: Promise<string> | undefined;
    const password = (account: Account): Promise<string> =>
      (made ??= this.suiting(account, policy));
    const hash = pendingSecret('hash', async (account: Account) => ({
      hash: await this.hasher.hash(await password(account), shareOf(context)),
    }));
    const copy = pendingSecret(
      'issued-copy',
      async (account: Account) => ({ password: await password(account), token }),
      this.ledger.secrets.idFor('issued-copy', token),
    );
    return { ids: { hashId: hash.id, copyId: copy.id }, drafts: [hash, copy] };
  }

  forGroup(context: Context, policy: Policy): GeneratedDrafts<unknown> {
    const password = generatePassword(policy, policy.generatedEntropyBits, {});
    const hash = pendingSecret('hash', async () => ({
      hash: await this.hasher.hash(password, shareOf(context)),
    }));
    const copy = pendingSecret('group-copy', () => ({ password }));
    return { ids: { hashId: hash.id, copyId: copy.id }, drafts: [hash, copy] };
  }

  private async suiting(account: Account, policy: Policy): Promise<string> {
    if (account.status !== 'open') throw new Error('A password was decided for a closed account.');
    const standard = await this.passwordStandard.policyFor(account, policy);
    const owner = await this.passwordStandard.ownerOf(account);
    return generatePassword(standard, policy.generatedEntropyBits, owner);
  }
}
