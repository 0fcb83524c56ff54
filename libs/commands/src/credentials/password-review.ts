import { Injectable } from '@nestjs/common';
import { Hasher, HashingBusyError } from '@passledger/crypto';
import {
  accounts,
  demandChange,
  governing,
  graceImportedPassword,
  inForce,
  isPrivileged,
  rehashPassword,
  strictest,
  type Account,
  type ChosenPassword,
  type OpenAccount,
  type Policy,
  type PolicyHistory,
} from '@passledger/domain';
import {
  incidental,
  Ledger,
  loadSystemsOf,
  MissingSecretError,
  pendingSecret,
  type Context,
  type Loaded,
} from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import type { Accepted } from './attempt-recorder';
import { fallsShort, PasswordStandard } from './password-standard';
import type { Proven } from './secret-checker';
import { shareOf } from './sources';

/** Only hashes are stored, so a password can be held to a newer standard, or rehashed, only at its use. */
@Injectable()
export class PasswordReview {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly passwordStandard: PasswordStandard,
  ) {}

  /** Resolves to the account with any demand for a change recorded. */
  async review(
    context: Context,
    { loaded, history, secretId, hash }: Proven<OpenAccount>,
    typed: string,
  ): Promise<Loaded<Account>> {
    const { accountName, password } = loaded.state;
    if (password.kind !== 'chosen') return loaded;
    // An imported password is held to the standard first, because the rehash marks it as checked.
    const graced =
      password.unjudged &&
      (await this.breaksStandard(loaded.state, typed, inForce(history).policy)) &&
      (await this.ledger.run(accounts, accountName, incidental(context), {
        decide: (account, now) => graceImportedPassword(account, secretId, inForce(history), now),
        reply: (after) => after,
      }));
    if (this.hasher.needsRehash(hash)) await this.rehash(context, accountName, password, typed);
    if (password.changeDemanded || (await this.meetsStandard(loaded, password, typed, history))) {
      return graced || loaded;
    }
    return this.ledger.run(accounts, accountName, incidental(context), {
      decide: (account) => demandChange(account, secretId, history),
      reply: (after) => after,
    });
  }

  /** The names of the account's systems that no longer take this password. */
  async systemsRefusing({ state, now }: Loaded<OpenAccount>, typed: string): Promise<string[]> {
    const { password } = state;
    if (password.kind !== 'chosen') return [];
    return (await loadSystemsOf(this.ledger, state))
      .filter(({ requirements }) => fallsShort(typed, password, requirements, now))
      .map(({ name }) => name);
  }

  /** A change is exempt from the minimum age when anything would demand it of this password. */
  async isOutdated({ loaded, history }: Accepted<OpenAccount>, typed: string): Promise<boolean> {
    const { password } = loaded.state;
    if (password.kind !== 'chosen') return false;
    if (password.graceEndsAt) return true;
    if (!(await this.meetsStandard(loaded, password, typed, history))) return true;
    return (await this.systemsRefusing(loaded, typed)).length > 0;
  }

  private async meetsStandard(
    { state: account, now }: Loaded<OpenAccount>,
    password: ChosenPassword,
    typed: string,
    history: PolicyHistory,
  ): Promise<boolean> {
    const { policy, version } = governing(password, history, now);
    const standard = strictest(policy, isPrivileged(account), []);
    if (version === password.policyVersion) {
      return (
        !isPrivileged(account) ||
        !fallsShort(typed, password, { minLength: standard.minLength }, now)
      );
    }
    return !(await this.breaksStandard(account, typed, standard));
  }

  private async breaksStandard(
    account: OpenAccount,
    typed: string,
    standard: Policy,
  ): Promise<boolean> {
    const owner = await this.passwordStandard.ownerOf(account).catch((error: unknown) => {
      // The owner's details were replaced a moment ago. The next use is checked against the new ones.
      if (error instanceof MissingSecretError) return { accountName: account.accountName };
      throw error;
    });
    return (await this.passwordStandard.violations(typed, standard, owner)).length > 0;
  }

  private async rehash(
    context: Context,
    accountName: string,
    { hashId: formerHashId }: ChosenPassword,
    typed: string,
  ): Promise<void> {
    const hash = pendingSecret('hash', async () => ({
      hash: await this.hasher.hash(typed, shareOf(context, accountName)),
    }));
    try {
      await this.ledger.run(accounts, accountName, incidental(context), {
        pendingSecrets: [hash],
        decide: (account) => rehashPassword(account, { hashId: hash.id, formerHashId }),
      });
    } catch (error) {
      // The sign-in is good all the same, and the next one tries again.
      if (!(error instanceof HashingBusyError || error instanceof StoreUnavailableError))
        throw error;
    }
  }
}
