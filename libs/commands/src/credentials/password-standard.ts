import { Inject, Injectable } from '@nestjs/common';
import {
  accounts,
  expiryFrom,
  isPrivileged,
  passed,
  streamOf,
  strictest,
  type ChosenPassword,
  type Instant,
  type OpenAccount,
  type Policy,
  type Requirements,
  type Violation,
} from '@passledger/domain';
import { Ledger, loadSystemsOf } from '@passledger/ledger';
import {
  checkPassword,
  checkShape,
  type BreachedPasswords,
  type Owner,
} from '@passledger/password-rules';

/** Provides the operator's list, or null. */
export const BREACHED_PASSWORDS = Symbol('breached passwords');

/** Clauses 11 to 13, as they apply to one account. */
@Injectable()
export class PasswordStandard {
  constructor(
    private readonly ledger: Ledger,
    @Inject(BREACHED_PASSWORDS) private readonly breached: BreachedPasswords | null,
  ) {}

  async requirementsOf(account: OpenAccount): Promise<Requirements[]> {
    return (await loadSystemsOf(this.ledger, account)).map(({ requirements }) => requirements);
  }

  /** The strictest of the policy, the account's privilege and its systems. */
  async policyFor(account: OpenAccount, policy: Policy): Promise<Policy> {
    return strictest(policy, isPrivileged(account), await this.requirementsOf(account));
  }

  async ownerOf({ accountName, personId }: OpenAccount): Promise<Owner> {
    const stream = streamOf(accounts, accountName);
    return { accountName, ...(await this.ledger.secrets.read('person', stream, personId)) };
  }

  /** Applies every rule except the history, which needs hashing. */
  async violations(password: string, policy: Policy, owner: Owner): Promise<Violation[]> {
    const violations = checkPassword(password, policy, owner);
    const settled = violations.some(({ code }) => code === 'well-known' || code === 'too-long');
    if (settled || !(await this.breached?.has(password))) return violations;
    const message = 'This password has appeared in a data breach. Choose one you have never used.';
    return [...violations, { code: 'well-known', message }];
  }
}

/** Whether a password fails a system's requirements. It takes the text, since no length is stored. */
export function fallsShort(
  typed: string,
  { setAt }: Pick<ChosenPassword, 'setAt'>,
  requirements: Requirements | undefined,
  now: Instant,
): boolean {
  if (!requirements) return false;
  const { minLength = 0, minGroups = 0, maxAgeDays } = requirements;
  if (setAt !== null && passed(expiryFrom(setAt, maxAgeDays ?? null), now)) return true;
  return checkShape(typed, { minLength, minGroups, maxLength: Infinity }).some(
    ({ code }) => code === 'too-short' || code === 'too-few-groups',
  );
}
