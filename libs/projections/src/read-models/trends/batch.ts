import {
  countedAs,
  expiresAtOf,
  isEnrolled,
  NO_FACTORS,
  passed,
  standingOf,
  stateBeforeExpiry,
  type Instant,
  type OpenAccount,
  type PolicyHistory,
} from '@passledger/domain';
import type { Tables } from '../../tables';
import { amendmentsAfter } from '../expiry';
import { CounterChanges } from './counters';

/** The part of an account's state that decides how it is counted. */
export type Facts = Pick<OpenAccount, 'password' | 'factors' | 'suspended' | 'startsAt' | 'endsAt'>;

export const NEW_ACCOUNT: Facts = {
  password: { kind: 'none' },
  factors: NO_FACTORS,
  suspended: false,
  startsAt: null,
  endsAt: null,
};

/** An account is counted from its last change on, as if nothing more would happen to it. */
export interface Counted {
  readonly facts: Facts;
  readonly since: Instant;
  /** The expiry by which it was counted. An amendment may have moved the real one. */
  readonly expiresAt: Instant | null;
}

/** The counters that include the account at this time. */
function countersOf({ facts, expiresAt }: Counted, at: Instant): string[] {
  const password = passed(expiresAt, at) ? 'expired' : stateBeforeExpiry(facts.password);
  const state = `state:${countedAs(standingOf(facts, at), password)}`;
  return isEnrolled(facts) ? [state, 'second-factor'] : [state];
}

/** What one batch of events does to the trends. Nothing is written until `save`. */
export class Batch {
  readonly changes = new CounterChanges();
  /** Null stands for an erased account. */
  private readonly accounts = new Map<string, Counted | null>();
  private amendments: PolicyHistory | undefined;

  /** `amendment` is the version of the last amendment so far that reaches existing passwords. */
  constructor(
    private readonly tables: Tables,
    public amendment: number,
  ) {}

  /** Counts the account by these facts from `since` on. */
  begin(account: string, facts: Facts, since: Instant): void {
    const counted = { facts, since, expiresAt: this.expiryOf(facts) };
    this.count(counted, since, 1);
    this.accounts.set(account, counted);
  }

  /** Takes back what was counted for the account from this time on, and returns its facts. */
  end(account: string, at: Instant): Facts | undefined {
    const counted = this.find(account);
    if (!counted) return undefined;
    this.count(this.amend(account, counted), at, -1);
    this.accounts.set(account, null);
    return counted.facts;
  }

  /**
   * Counts the account again if amendments have moved its expiry. This can be done at any time
   * before the account's next change, because an amendment changes nothing before its own date.
   */
  amend(account: string, counted: Counted): Counted {
    const expiresAt = this.expiryOf(counted.facts);
    if (expiresAt === counted.expiresAt) return counted;
    const amended = { ...counted, expiresAt };
    this.count(counted, counted.since, -1);
    this.count(amended, counted.since, 1);
    this.accounts.set(account, amended);
    return amended;
  }

  save(): void {
    const { tables } = this;
    for (const [account, counted] of this.accounts) {
      if (!counted) tables.delete('trend_accounts', { account });
      else
        tables.run('REPLACE INTO trend_accounts VALUES (?, ?)', account, JSON.stringify(counted));
    }
    this.changes.save(tables);
  }

  private find(account: string): Counted | null | undefined {
    if (this.accounts.has(account)) return this.accounts.get(account);
    const sql = 'SELECT counted FROM trend_accounts WHERE account = ?';
    return this.tables.json<Counted>(sql, account)[0];
  }

  private expiryOf({ password }: Facts): Instant | null {
    const isReached = password.kind === 'chosen' && password.policyVersion < this.amendment;
    if (!isReached) return expiresAtOf(password, []);
    // The table already holds any amendment that comes further on in this batch.
    this.amendments ??= amendmentsAfter(this.tables, 0);
    const known = this.amendments.filter(({ version }) => version <= this.amendment);
    return expiresAtOf(password, known);
  }

  /** Counts the account at `from`, and moves it between counters at each deadline after that. */
  private count(counted: Counted, from: Instant, sign: 1 | -1): void {
    const deadlines = [counted.facts.startsAt, counted.facts.endsAt, counted.expiresAt]
      .filter((deadline): deadline is Instant => deadline !== null && deadline > from)
      .sort();
    let before: string[] = [];
    for (const at of [from, ...deadlines]) {
      for (const name of before) this.changes.add(name, at, -sign);
      before = countersOf(counted, at);
      for (const name of before) this.changes.add(name, at, sign);
    }
  }
}
