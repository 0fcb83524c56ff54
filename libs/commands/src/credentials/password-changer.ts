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
  type Violation,
} from '@passledger/domain';
import {
  asOwner,
  Ledger,
  pendingSecret,
  Refused,
  rereading,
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

interface Choosing {
  readonly account: OpenAccount;
  readonly authority: Authority;
  readonly newPassword: string;
  /** Already judged right, if given: it spares one hash of the history. */
  readonly currentPassword?: string;
  readonly fallsShort?: boolean;
}

/** The one road to a chosen password, so that the standard and the history hold on every route. */
@Injectable()
export class PasswordChanger {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly standards: PasswordStandard,
    private readonly guard: SecretChecker,
    private readonly upkeep: PasswordReview,
  ) {}

  /** With the present password as the only proof. A wrong one and a lock get the same refusal. */
  async change(
    context: Context,
    { accountName, currentPassword, newPassword }: Change,
    uncut?: string,
  ): Promise<Expiry> {
    const test = this.guard.password(context, accountName, currentPassword, uncut);
    const { loaded, secretId } = await refusingAs(WRONG_CREDENTIALS.refusal, test);
    // No system carries this change. A phished password alone must not shut such an owner out.
    const isStranger = context.actor.kind === 'anonymous' && context.source === undefined;
    if (isStranger && isEnrolled(loaded.state)) throw new Refused(SECOND_FACTOR_REQUIRED.refusal);
    const source = sourceOf(this.ledger.keyring, context, loaded.state);
    return this.choose(
      context.actor.kind === 'anonymous' ? asOwner(context, accountName) : context,
      {
        account: loaded.state,
        authority: { by: 'password', passwordId: secretId, source },
        currentPassword,
        newPassword,
        fallsShort: await this.upkeep.isOutdated(loaded, currentPassword),
      },
    );
  }

  async choose(context: Context, choosing: Choosing): Promise<Expiry & Marked> {
    const { account, authority, newPassword, fallsShort = false } = choosing;
    const history = await this.ledger.policies.history();
    const heightened = await this.standards.requirementsOf(account);
    const policy = strictest(inForce(history).policy, isPrivileged(account), heightened);
    const systemMaxAgeDays = shortest(...heightened.map(({ maxAgeDays }) => maxAgeDays));

    const share = shareOf(context, account.accountName);
    return rereading(() => {
      // Runs only once the cheap rules of the decider have passed.
      const hash = pendingSecret('hash', async (current: Account) => {
        const violations = await this.violations(current as OpenAccount, policy, choosing, share);
        if (violations.length === 0) return { hash: await this.hasher.hash(newPassword, share) };
        const detail = 'The password does not meet the requirements.';
        throw new Refused({ code: 'password-refused', detail, violations });
      });
      return this.ledger.run(accounts, account.accountName, context, {
        pendingSecrets: [hash],
        decide: (current, now) =>
          choosePassword(
            current,
            { authority, hashId: hash.id, systemMaxAgeDays, fallsShort },
            history,
            now,
          ),
        reply: ({ state }) => ({
          ...expiryReply(state, history),
          // With its old mark, it would share a count with every browser that knew the old password.
          ...markBrowser(this.ledger.keyring, context, state),
        }),
      });
    });
  }

  private async violations(
    account: OpenAccount,
    policy: Policy,
    choosing: Choosing,
    share: Share,
  ): Promise<Violation[]> {
    const owner = await this.standards.ownerOf(account);
    const violations = await this.standards.violations(choosing.newPassword, policy, owner);
    const unusable = violations.some(
      ({ code }) => code === 'too-long' || code === 'invalid-characters',
    );
    if (unusable || !(await this.isReused(account, policy, choosing, share))) return violations;
    const message = `Choose a password that is not one of your last ${policy.historySize}, and not one that was issued to you.`;
    return [...violations, { code: 'reused', message }];
  }

  /** Clause 27. */
  private async isReused(
    account: OpenAccount,
    { historySize }: Policy,
    { newPassword, currentPassword }: Choosing,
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
