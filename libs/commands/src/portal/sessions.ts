import { Inject, Injectable } from '@nestjs/common';
import { newToken } from '@passledger/crypto';
import {
  accounts,
  after,
  HOUR,
  MINUTE,
  passed,
  pendingSteps,
  sessionHolds,
  streamOf,
  type Actor,
  type Instant,
  type OpenAccount,
  type Step,
} from '@passledger/domain';
import { Ledger, Refused, type Entry } from '@passledger/ledger';

export const SESSION_LIMITS = Symbol('session limits');

export interface SessionLimits {
  readonly idleMinutes: number;
  readonly maxHours: number;
}

interface StoredSession {
  readonly accountName: string;
  readonly epoch: number;
  /** Opened by a password that must be replaced: only the pending steps are open to it. */
  readonly restricted: boolean;
  /** The systems that refused the password when it was last at hand. */
  readonly systemsRefusing: readonly string[];
  readonly openedAt: Instant;
  readonly seenAt: Instant;
}

/** A session, checked against its account's stream for this request. */
export interface Session extends StoredSession {
  readonly id: string;
  readonly account: OpenAccount;
  readonly pending: readonly Step[];
  readonly actor: Actor;
}

const TOKEN_PREFIX = 'pls_';

/** Portal sessions live in the vault, so that every instance agrees on them. */
@Injectable()
export class Sessions {
  constructor(
    private readonly ledger: Ledger,
    @Inject(SESSION_LIMITS) private readonly limits: SessionLimits,
  ) {}

  static isToken(token: string): boolean {
    return token.startsWith(TOKEN_PREFIX);
  }

  async open(session: Omit<StoredSession, 'openedAt' | 'seenAt'>): Promise<string> {
    const token = TOKEN_PREFIX + newToken();
    const now = this.ledger.clock.now();
    const id = this.ledger.keyring.idFor('session', token);
    await this.ledger.vault.put(
      'sessions',
      this.entry(id, { ...session, openedAt: now, seenAt: now }),
      'new',
    );
    return token;
  }

  /** Undefined for a token that is unknown, timed out, or ended by an event on its account. */
  async find(token: string): Promise<Session | undefined> {
    const id = this.ledger.keyring.idFor('session', token);
    const entry = await this.ledger.vault.get<StoredSession>('sessions', id);
    if (!entry) return undefined;
    const session = entry.value;
    const { state: account, now } = await this.ledger.load(accounts, session.accountName);
    if (passed(this.endOf(session), now) || !sessionHolds(account, session.epoch, now))
      return undefined;
    const pending = pendingSteps(account, await this.ledger.policies.history(), now);
    // The password has expired since: the right to replace it comes only with typing it again.
    if (pending.length > 0 && !session.restricted) return undefined;

    if (passed(after(session.seenAt, MINUTE), now)) {
      await this.ledger.vault.put(
        'sessions',
        this.entry(id, { ...session, seenAt: now }),
        entry.version,
      );
    }
    const roles = pending.length > 0 ? [] : account.roles;
    const actor: Actor = { kind: 'person', name: account.accountName, roles };
    return { ...session, id, account, pending, actor };
  }

  /** Choosing a password ends every session of the account. The one that chose it goes on. */
  async carryOver({ id, epoch }: Session): Promise<void> {
    for (;;) {
      const entry = await this.ledger.vault.get<StoredSession>('sessions', id);
      if (!entry) return;
      const next = { ...entry.value, epoch: epoch + 1, restricted: false, systemsRefusing: [] };
      const outcome = await this.ledger.vault.put('sessions', this.entry(id, next), entry.version);
      if (outcome !== 'conflict') return;
    }
  }

  end({ id }: Session): Promise<void> {
    return this.ledger.vault.destroy('sessions', [id]);
  }

  private endOf({ openedAt, seenAt }: StoredSession): Instant {
    const idle = after(seenAt, this.limits.idleMinutes * MINUTE);
    const absolute = after(openedAt, this.limits.maxHours * HOUR);
    return idle < absolute ? idle : absolute;
  }

  private entry(id: string, value: StoredSession): Entry<StoredSession> {
    return {
      id,
      owner: streamOf(accounts, value.accountName),
      value,
      discardAt: this.endOf(value),
    };
  }
}

/** Clause 23: until its steps are done, a session can do nothing else. */
export function requireNoSteps({ pending }: Session): void {
  if (pending.length === 0) return;
  throw new Refused({ code: 'steps-pending', detail: 'Finish the pending steps first.', pending });
}

export function requireCurrentPassword(currentPassword: string | undefined): string {
  if (currentPassword !== undefined) return currentPassword;
  const field = 'currentPassword';
  throw new Refused({ code: 'invalid-request', detail: `${field} is needed here.`, field });
}
