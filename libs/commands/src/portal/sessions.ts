import { Injectable } from '@nestjs/common';
import { newToken } from '@passledger/crypto';
import {
  accounts,
  activeRoles,
  after,
  isEnrolled,
  MINUTE,
  passed,
  pendingSteps,
  sessionHolds,
  type Actor,
  type Instant,
  type Step,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, ignoring, type SessionState } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { SessionStore, type StoredSession } from './session-store';

/** A stored session with the id of its vault entry. It has not been checked against its account. */
export interface FoundSession extends StoredSession {
  readonly entryId: string;
}

export type WaitingSession = FoundSession & { readonly awaitsFactorFor: VaultId };

/** A session, checked against its account's stream for this request. */
export interface Session extends FoundSession, SessionState {
  readonly pending: readonly Step[];
  readonly actor: Actor;
  /** Every live session of the account, this one included. */
  readonly all: readonly OpenSession[];
}

export interface OpenSession extends Pick<
  StoredSession,
  'id' | 'openedAt' | 'seenAt' | 'address' | 'agent'
> {
  readonly current: boolean;
}

const TOKEN_PREFIX = 'pls_';
/** The prefix, the id of the account's entry, and the secret. */
const TOKEN = /^pls_([0-9a-f]{32})[\w-]{32}$/;

/** Portal sessions live in the vault, so that every instance agrees on them. */
@Injectable()
export class Sessions {
  constructor(
    private readonly ledger: Ledger,
    private readonly store: SessionStore,
  ) {}

  static isToken(token: string): boolean {
    return token.startsWith(TOKEN_PREFIX);
  }

  async open(
    session: Omit<StoredSession, 'id' | 'openedAt' | 'seenAt'>,
    openedAt?: Instant,
  ): Promise<string> {
    const entryId = this.store.entryIdOf(session.accountName);
    const token = TOKEN_PREFIX + entryId + newToken();
    const now = this.ledger.clock.now();
    const stored = { ...session, id: this.idOf(token), openedAt: openedAt ?? now, seenAt: now };
    await this.store.revise(entryId, session.accountName, (others) => [...others, stored]);
    return token;
  }

  /** Undefined for a token that is unknown, timed out, or ended by an event on its account. */
  async find(token: string): Promise<Session | undefined> {
    const { session, siblings } = await this.lookUp(token);
    if (!session) return undefined;
    const { recent, policies } = this.ledger;
    const { state: account, revision, now } = await recent.load(accounts, session.accountName);
    const isLive = ({ epoch, awaitsFactorFor, factorProven }: StoredSession): boolean =>
      sessionHolds(account, epoch, now) &&
      !awaitsFactorFor &&
      (factorProven === true || !isEnrolled(account));
    if (account.status !== 'open' || !isLive(session)) return undefined;
    const policyHistory = await policies.history();
    const pending = pendingSteps(account, policyHistory, now);
    // The password has expired since the sign-in. Only someone who types it again may replace it.
    if (pending.length > 0 && !session.restricted) return undefined;

    if (passed(after(session.seenAt, MINUTE), now)) {
      // If this use cannot be stored, the session is still good. It only goes idle sooner.
      await this.update(session, { seenAt: now }).catch(ignoring(StoreUnavailableError));
    }
    const roles = activeRoles(account, session.factorProven === true, policyHistory, now);
    const all = siblings
      .filter(isLive)
      .reverse()
      .map(({ id, openedAt, seenAt, address, agent }) => ({
        id,
        openedAt,
        seenAt,
        address,
        agent,
        current: id === session.id,
      }));
    return {
      ...session,
      account,
      revision,
      policyHistory,
      now,
      pending,
      all,
      actor: { kind: 'person', name: account.accountName, roles },
    };
  }

  /** Finds a sign-in whose password was right, and which still awaits its second factor. */
  async findWaiting(token: string): Promise<WaitingSession | undefined> {
    const { session } = await this.lookUp(token);
    const awaitsFactorFor = session?.awaitsFactorFor;
    return session && awaitsFactorFor ? { ...session, awaitsFactorFor } : undefined;
  }

  /** False if the session has ended, or no longer meets `condition`. */
  update(
    { id, entryId, accountName }: FoundSession,
    changes: Partial<StoredSession>,
    condition: (present: StoredSession) => boolean = () => true,
  ): Promise<boolean> {
    return this.store.revise(entryId, accountName, (sessions) =>
      sessions.some((each) => each.id === id && condition(each))
        ? sessions.map((each) => (each.id === id ? { ...each, ...changes } : each))
        : undefined,
    );
  }

  /** Gives the session's passkey challenge to the first request that asks, and to no other. */
  async spendChallenge(session: FoundSession): Promise<string | undefined> {
    const { challenge } = session;
    const isFirst =
      challenge !== undefined &&
      (await this.update(
        session,
        { challenge: undefined },
        (present) => present.challenge === challenge,
      ));
    return isFirst ? challenge : undefined;
  }

  /**
   * Choosing a password ends every session, so this keeps alive the one that chose it. A browser's
   * session gets a new token, which is returned. A bearer token stays the same.
   */
  async carryOver(session: Session): Promise<string | undefined> {
    const { accountName, epoch, byCookie, factorProven, address, agent, openedAt } = session;
    const next = { epoch: epoch + 1, restricted: false, systemsRefusing: [] };
    if (byCookie)
      return this.open({ accountName, byCookie, factorProven, address, agent, ...next }, openedAt);
    await this.update(session, next);
    return undefined;
  }

  /** Ends this session, or those of its account that are named. False if none was open. */
  end({ id, entryId, accountName }: FoundSession, ids: readonly string[] = [id]): Promise<boolean> {
    return this.store.revise(entryId, accountName, (sessions) => {
      const kept = sessions.filter((each) => !ids.includes(each.id));
      return kept.length < sessions.length ? kept : undefined;
    });
  }

  async endUnproven({ entryId, accountName }: FoundSession): Promise<void> {
    await this.store.revise(entryId, accountName, (sessions) =>
      sessions.filter(({ factorProven }) => factorProven),
    );
  }

  private async lookUp(
    token: string,
  ): Promise<{ session?: FoundSession; siblings: StoredSession[] }> {
    const id = this.idOf(token);
    const entryId = TOKEN.exec(token)?.[1] ?? (await this.store.adopt(id));
    if (!entryId) return { siblings: [] };
    const { sessions: siblings } = await this.store.read(entryId);
    const session = siblings.find((each) => each.id === id);
    return { session: session && { ...session, entryId }, siblings };
  }

  private idOf(token: string): string {
    return this.ledger.keyring.idFor('session', token);
  }
}

/** Clause 23: until its steps are done, a session can do nothing else. */
export function requireNoSteps({ pending }: Session): void {
  if (pending.length === 0) return;
  throw new Refused({ code: 'steps-pending', detail: 'Finish the pending steps first.', pending });
}
