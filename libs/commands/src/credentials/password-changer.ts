import { Injectable } from '@nestjs/common';
import { Hasher, type Share } from '@passledger/crypto';
import {
  accounts,
  choosePassword,
  historyWindow,
  inForce,
  isEnrolled,
  isIssued,
  isPrivileged,
  SECOND_FACTOR_REQUIRED,
  shortest,
  streamOf,
  strictest,
  WRONG_CREDENTIALS,
  type Account,
  type Authority,
  type OpenAccount,
  type Policy,
  type PolicyHistory,
} from '@passledger/domain';
import {
  asOwnerIfAnonymous,
  Ledger,
  pendingSecret,
  Refused,
  retryIfStale,
  type Context,
} from '@passledger/ledger';
import { normalise } from '@passledger/password-rules';
import { expiryReply, type Expiry } from './expiry-reply';
import { PasswordReview } from './password-review';
import { PasswordStandard } from './password-standard';
import { refusingAs, SecretChecker } from './secret-checker';
import { markBrowser, shareOf, sourceOf, type Marked } from './sources';

export interface Change {
  readonly accountName: string;
  readonly currentPassword: string;
  readonly newPassword: string;
}

interface ChoiceRequest {
  readonly account: OpenAccount;
  readonly authority: Authority;
  readonly newPassword: string;
  /** Given only if it has been checked. Comparing it as text saves one hash of the history. */
  readonly currentPassword?: string;
  /** The present password no longer meets a requirement, so the minimum age does not apply. */
  readonly fallsShort?: boolean;
}

/** Every route sets a chosen password here, so that the standard and the history hold on all. */
@Injectable()
export class PasswordChanger {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly passwordStandard: PasswordStandard,
    private readonly secretChecker: SecretChecker,
    private readonly passwordReview: PasswordReview,
  ) {}

  /** With the present password as the only proof. A wrong one and a lock get the same refusal. */
  async change(
    context: Context,
    { accountName, currentPassword, newPassword }: Change,
    typedWithCode?: string,
  ): Promise<Expiry> {
    const check = this.secretChecker.password(context, accountName, currentPassword, {
      typedWithCode,
    });
    const proven = await refusingAs(WRONG_CREDENTIALS.refusal, check);
    const account = proven.loaded.state;
    // Unless a known system sent the change, a phished password alone must not be enough to shut
    // out an owner who has a second factor.
    const isStranger = context.actor.kind === 'anonymous' && context.source === undefined;
    if (isStranger && isEnrolled(account)) throw new Refused(SECOND_FACTOR_REQUIRED.refusal);

    const source = sourceOf(this.ledger.keyring, context, account);
    const authority = { by: 'password', passwordId: proven.secretId, source } as const;
    const fallsShort = await this.passwordReview.isOutdated(proven, currentPassword);
    const request = { account, authority, currentPassword, newPassword, fallsShort };
    return this.choose(asOwnerIfAnonymous(context, accountName), request, proven.history);
  }

  /** Sets the password of an owner who has shown who they are. */
  async choose(
    context: Context,
    request: ChoiceRequest,
    history: PolicyHistory,
  ): Promise<Expiry & Marked> {
    const { account, authority, newPassword, fallsShort = false } = request;
    const share = shareOf(context, account.accountName);

    // 1. Find the strictest requirements among the policy and the account's systems.
    const heightened = await this.passwordStandard.requirementsOf(account);
    const policy = strictest(inForce(history).policy, isPrivileged(account), heightened);
    const systemMaxAgeDays = shortest(...heightened.map(({ maxAgeDays }) => maxAgeDays));

    return retryIfStale(() => {
      const hash = pendingSecret('hash', async (current: Account) => {
        await this.requireAcceptable(current as OpenAccount, policy, request, share);
        return { hash: await this.hasher.hash(newPassword, share) };
      });
      const choice = { authority, hashId: hash.id, systemMaxAgeDays, fallsShort };
      return this.ledger.run(accounts, account.accountName, context, {
        // 2. Apply the rules that need no hashing, such as the minimum age.
        decide: (current, now) => choosePassword(current, choice, history, now),
        // 3. If they pass, make `hash`: check the new password, hash it, and store that in the vault.
        pendingSecrets: [hash],
        // 4. Append `PasswordChanged`, and answer. The browser gets a new mark, because its old one
        // would share a failure count with every browser that knew the old password.
        reply: ({ state }) => ({
          ...expiryReply(state, history),
          ...markBrowser(this.ledger.keyring, context, state),
        }),
      });
    });
  }

  /** Clauses 13 and 27. Throws `Refused` with every rule that the new password breaks. */
  private async requireAcceptable(
    account: OpenAccount,
    policy: Policy,
    request: ChoiceRequest,
    share: Share,
  ): Promise<void> {
    const owner = await this.passwordStandard.ownerOf(account);
    const violations = await this.passwordStandard.violations(request.newPassword, policy, owner);
    const unusable = violations.some(
      ({ code }) => code === 'too-long' || code === 'invalid-characters',
    );
    if (!unusable && (await this.isReused(account, policy, request, share))) {
      const message = `Choose a password that is not one of your last ${policy.historySize}, and not one that was issued to you.`;
      violations.push({ code: 'reused', message });
    }
    if (violations.length === 0) return;
    const detail = 'The password does not meet the requirements.';
    throw new Refused({ code: 'password-refused', detail, violations });
  }

  private async isReused(
    account: OpenAccount,
    { historySize }: Policy,
    { newPassword, currentPassword }: ChoiceRequest,
    share: Share,
  ): Promise<boolean> {
    const { accountName, password } = account;
    let ids = [
      ...(isIssued(password) ? [password.hashId] : []),
      ...historyWindow(account, historySize),
    ];
    if (currentPassword !== undefined) {
      if (normalise(currentPassword) === normalise(newPassword)) return true;
      ids = ids.slice(1);
    }
    const stream = streamOf(accounts, accountName);
    const matches = await Promise.all(
      ids.map(async (id) => {
        const { hash } = await this.ledger.secrets.read('hash', stream, id);
        return this.hasher.verify(hash, newPassword, share);
      }),
    );
    return matches.includes(true);
  }
}
