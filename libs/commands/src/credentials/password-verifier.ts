import { Injectable } from '@nestjs/common';
import {
  earliest,
  expiresAtOf,
  expiryFrom,
  inForce,
  isIssued,
  verdictOf,
  type Instant,
  type Policy,
  type Verdict,
} from '@passledger/domain';
import { asOwnerIfAnonymous, type Context } from '@passledger/ledger';
import { PasswordReview } from './password-review';
import { fallsShort } from './password-standard';
import { SecondFactors } from './second-factors';
import { isWrongSecret, SecretChecker } from './secret-checker';

export interface Credentials {
  readonly accountName: string;
  readonly password: string;
  readonly system?: string;
  /** Looked at only if the system asks for a second factor. */
  readonly code?: string;
  /** All that was typed, if the code was cut from the end of the password. */
  readonly typedWithCode?: string;
}

export interface Verification {
  readonly verdict: Verdict;
  /** Only if the password was right. */
  readonly password?: { readonly issued: boolean; readonly expiresAt: Instant | null };
  readonly policy?: Policy;
}

/** Answers whether a password opens a system, for the API and for LDAP alike. */
@Injectable()
export class PasswordVerifier {
  constructor(
    private readonly secretChecker: SecretChecker,
    private readonly passwordReview: PasswordReview,
    private readonly secondFactors: SecondFactors,
  ) {}

  verify(context: Context, credentials: Credentials): Promise<Verification> {
    return this.judge(context, credentials).catch((error: unknown) => ({
      verdict: verdictOfWrongSecret(error),
    }));
  }

  private async judge(
    context: Context,
    { accountName, password: typed, system: name, code, typedWithCode }: Credentials,
  ): Promise<Verification> {
    const proven = await this.secretChecker.password(context, accountName, typed, {
      typedWithCode,
      systemName: name,
    });
    const { history, system: known } = proven;

    const loaded = await this.passwordReview.review(
      asOwnerIfAnonymous(context, accountName),
      proven,
      typed,
    );
    const { state: account, now } = loaded;
    if (account.status !== 'open') return { verdict: { result: 'invalid' } };

    const { password } = account;
    const system = known?.status === 'registered' ? known : undefined;
    const { secondFactor = false, maxAgeDays = null } = system?.requirements ?? {};
    if (secondFactor && code !== undefined)
      await this.secondFactors.prove(context, { ...loaded, state: account }, { code });

    const asked =
      name === undefined
        ? undefined
        : {
            name,
            registered: system !== undefined,
            fallsShort:
              password.kind === 'chosen' && fallsShort(typed, password, system?.requirements, now),
            lacksCode: secondFactor && code === undefined,
          };
    const forSystem =
      password.kind === 'chosen' && password.setAt ? expiryFrom(password.setAt, maxAgeDays) : null;
    return {
      verdict: verdictOf(account, asked, history, now),
      password: {
        issued: isIssued(password),
        expiresAt: earliest(expiresAtOf(password, history), forSystem),
      },
      policy: inForce(history).policy,
    };
  }
}

/** To a system, a wrong password is an answer and not an error. */
export function verdictOfWrongSecret(error: unknown): Verdict {
  if (!isWrongSecret(error)) throw error;
  return { result: error.refusal.code === 'locked' ? 'locked' : 'invalid' };
}
