import { Inject, Injectable } from '@nestjs/common';
import {
  accounts,
  after,
  HOUR,
  later,
  MINUTE,
  passed,
  streamOf,
  type FactorKind,
  type Instant,
  type VaultId,
} from '@passledger/domain';
import { Ledger, KeyedMutex } from '@passledger/ledger';

/** What an owner has begun to enrol, having given the password and any present factor. */
export interface Enrolment {
  readonly kind: FactorKind;
  /** An authenticator's secret, or the challenge that a new passkey must answer. */
  readonly secret: string;
  readonly factorProven: boolean;
  readonly until: Instant;
}

export interface StoredSession {
  /** A digest of its token. */
  readonly id: string;
  readonly accountName: string;
  readonly epoch: number;
  /** Opened by a password that must be replaced: only the pending steps are open to it. */
  readonly restricted: boolean;
  /** The systems whose requirements the password fell short of at the sign-in. */
  readonly systemsRefusing: readonly string[];
  readonly openedAt: Instant;
  readonly seenAt: Instant;
  /** Its token is a cookie of the pages, and no bearer token. */
  readonly byCookie?: boolean;
  readonly factorProven?: boolean;
  /** The id of the password that was right. While set, the sign-in awaits a second factor. */
  readonly awaitsFactorFor?: VaultId;
  /** The challenge that a passkey must sign. It works once. */
  readonly challenge?: string;
  readonly enrolment?: Enrolment;
  readonly address?: string;
  /** The browser's `User-Agent` header. */
  readonly agent?: string;
}

export const SESSION_LIMITS = Symbol('session limits');

export interface SessionLimits {
  readonly idleMinutes: number;
  readonly maxHours: number;
}

/** Opening a session beyond this limit ends the one that has been idle longest. */
const MAX_SESSIONS = 50;
const MAX_AWAITING_FACTOR = 5;
const MINUTES_FOR_FACTOR = 5;

type Stored = { readonly sessions: readonly StoredSession[] };

/** The first release kept each session in an entry of its own, under its id. */
type LegacyEntry = Omit<StoredSession, 'id'> | { readonly movedTo: string };

/** An account's sessions share one vault entry, so that sign-ins leave nothing behind. */
@Injectable()
export class SessionStore {
  private readonly mutex = new KeyedMutex();

  constructor(
    private readonly ledger: Ledger,
    @Inject(SESSION_LIMITS) private readonly limits: SessionLimits,
  ) {}

  entryIdOf(accountName: string): string {
    return this.ledger.keyring.idFor('sessions', accountName);
  }

  /** Leaves out the sessions that have timed out. */
  async read(entryId: string): Promise<{ sessions: StoredSession[]; version: number | 'new' }> {
    const entry = await this.ledger.vault.get<Stored>('sessions', entryId);
    if (!entry) return { sessions: [], version: 'new' };
    const { value, version } = entry;
    const now = this.ledger.clock.now();
    const sessions = value.sessions.filter((session) => !passed(this.endOf(session), now));
    return { sessions, version };
  }

  /**
   * Moves a session of the first release to its account's entry, where the owner can see and end
   * it, and gives that entry's id. It is marked as moved first, so that an ended one never remutex.
   */
  adopt(id: string): Promise<string | undefined> {
    const { vault } = this.ledger;
    return this.mutex.take(id, async () => {
      for (;;) {
        const entry = await vault.get<LegacyEntry>('sessions', id);
        if (!entry) return undefined;
        const { value, version } = entry;
        if ('movedTo' in value) return value.movedTo;

        const { accountName, openedAt } = value;
        const movedTo = this.entryIdOf(accountName);
        const owner = streamOf(accounts, accountName);
        const discardAt = after(openedAt, this.limits.maxHours * HOUR);
        const mark = { id, owner, value: { movedTo }, discardAt };
        if ((await vault.put('sessions', mark, version)) === 'conflict') continue;
        await this.revise(movedTo, accountName, (others) => [...others, { ...value, id }]);
        return movedTo;
      }
    });
  }

  /** Calls `change` again if another instance writes first. If it gives undefined, nothing is written. */
  revise(
    entryId: string,
    accountName: string,
    change: (sessions: StoredSession[]) => StoredSession[] | undefined,
  ): Promise<boolean> {
    return this.mutex.take(entryId, async () => {
      for (;;) {
        const { sessions: before, version } = await this.read(entryId);
        const changed = change(before);
        if (!changed) return false;
        const sessions = withinLimit(changed);
        const discardAt = sessions
          .map((each) => this.endOf(each))
          .reduce(later, this.ledger.clock.now());
        const entry = {
          id: entryId,
          owner: streamOf(accounts, accountName),
          value: { sessions },
          discardAt,
        };
        if ((await this.ledger.vault.put('sessions', entry, version)) !== 'conflict') return true;
      }
    });
  }

  empty(accountName: string): Promise<void> {
    return this.ledger.vault.destroy('sessions', [this.entryIdOf(accountName)]);
  }

  endOf({ openedAt, seenAt, awaitsFactorFor }: StoredSession): Instant {
    if (awaitsFactorFor) return after(openedAt, MINUTES_FOR_FACTOR * MINUTE);
    const idle = after(seenAt, this.limits.idleMinutes * MINUTE);
    const absolute = after(openedAt, this.limits.maxHours * HOUR);
    return idle < absolute ? idle : absolute;
  }
}

/** Unfinished sign-ins are limited apart, so that a password alone cannot push out open sessions. */
function withinLimit(sessions: readonly StoredSession[]): StoredSession[] {
  const byUse = sessions.toSorted((a, b) => Date.parse(a.seenAt) - Date.parse(b.seenAt));
  const open = byUse.filter((each) => !each.awaitsFactorFor);
  const waiting = byUse.filter((each) => each.awaitsFactorFor);
  return [...open.slice(-MAX_SESSIONS), ...waiting.slice(-MAX_AWAITING_FACTOR)];
}
