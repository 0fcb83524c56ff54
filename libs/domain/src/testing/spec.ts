import {
  accounts,
  amendPolicy,
  policies,
  PRESETS,
  after,
  DAY,
  inForce,
  type Account,
  type AccountEvent,
  type Actor,
  type Aggregate,
  type Decision,
  type Fact,
  type Policy,
  type PolicyHistory,
  type Role,
} from '..';

const START = '2026-03-02T09:00:00.000Z';

/** Times in the specs are milliseconds after the start. */
export const at = (offset: number) => after(START, offset);

export const client = (id: string, ...roles: Role[]): Actor => ({
  kind: 'client',
  id,
  name: id,
  roles,
});
export const ADMIN = client('admin', 'admin');
export const HR = client('hr', 'provisioner');
export const DESK = client('desk', 'helpdesk');
export const OWNER: Actor = { kind: 'person', name: 'u1', roles: [] };

type Past<Event> = Event & { at?: number; actor?: Actor };

/** Given these events, when this is decided, then exactly those events, or that refusal. */
export function given<State, Event extends Fact>(
  aggregate: Aggregate<State, Event>,
  ...past: Past<Event>[]
) {
  const state = past.reduce(
    (before, event) =>
      aggregate.evolve(before, { actor: ADMIN, ...event, occurredAt: at(event.at ?? 0) }),
    aggregate.initial,
  );
  return {
    state,
    when(decide: (state: State) => Decision<Event>) {
      const decision = decide(state);
      return {
        /** The whole of each event, so that a leaked field fails. */
        records: (...events: Event[]) => expect(decision).toStrictEqual({ events }),
        refuses(code: string, more: object = {}, ...events: Event[]) {
          expect(decision).toStrictEqual({
            events,
            refusal: { code, detail: expect.any(String), ...more },
          });
        },
      };
    },
  };
}

export const givenAccount = (...past: Past<AccountEvent>[]) =>
  given<Account, AccountEvent>(accounts, REGISTERED, ...past);

/** The `anu` preset, then each amendment. */
export function policyHistory(
  ...amendments: { at?: number; from?: number; changes: Partial<Policy> }[]
) {
  return [{ changes: {} }, ...amendments].reduce<PolicyHistory>(
    (history, amendment: (typeof amendments)[0]) => {
      const policy = { ...(history.at(-1)?.policy ?? PRESETS.anu), ...amendment.changes };
      const occurredAt = at(amendment.at ?? 0);
      const reachesExistingFrom = amendment.from === undefined ? null : at(amendment.from);
      const { events, refusal } = amendPolicy(history, { policy, reachesExistingFrom }, occurredAt);
      if (refusal) throw new Error(refusal.detail);
      return policies.evolve(history, { ...events[0], occurredAt, actor: ADMIN });
    },
    [],
  );
}

export const ANU_HISTORY = policyHistory();
export const ANU = inForce(ANU_HISTORY);

export const REGISTERED: AccountEvent = {
  type: 'AccountRegistered',
  data: { accountName: 'u1', personId: 'person', contactId: 'contact', supervisor: 'boss' },
};

export const ISSUED = {
  type: 'InitialPasswordIssued',
  data: { hashId: 'issued', copyId: 'copy', expiresAt: at(14 * DAY), policyVersion: 1 },
} as const;

export const RESET = {
  type: 'AssistedResetPerformed',
  data: {
    hashId: 'temporary',
    copyId: 'copy',
    expiresAt: at(DAY),
    proof: { type: 'photo-id', noteId: 'note' },
    onBehalfOf: null,
    contactId: 'contact',
    policyVersion: 1,
  },
} as const;

export const ACKNOWLEDGED = {
  type: 'PoliciesAcknowledged',
  data: { textVersion: 1, policyVersion: 1 },
} as const;

export const QUESTIONS_SET = {
  type: 'SecurityQuestionsSet',
  data: {
    questionsId: 'questions',
    count: 3,
    updated: false,
    contactId: 'contact',
    policyVersion: 1,
  },
} as const;

type Change = Extract<AccountEvent, { type: 'PasswordChanged' }>;

export function changed(hashId: string, offset = 0, more: Partial<Change['data']> = {}): Change {
  return {
    type: 'PasswordChanged',
    data: {
      hashId,
      reason: 'voluntary',
      recovery: null,
      demanded: false,
      expiresAt: at(offset + 180 * DAY),
      systemMaxAgeDays: null,
      historySize: 5,
      contactId: 'contact',
      policyVersion: 1,
      ...more,
    },
  };
}

/** An account whose owner chose the password `first` at the start. */
export const ONBOARDED = [ISSUED, ACKNOWLEDGED, QUESTIONS_SET, changed('first')];

export const REDIRECTED = {
  type: 'ContactChanged',
  data: { contactId: 'contact', formerContactId: 'former' },
} as const;

export const SUSPENSION = {
  type: 'AccessSuspended',
  data: { noteId: 'note', systems: null },
} as const;
export const STAFF = { type: 'StaffRolesAssigned', data: { roles: ['helpdesk'] } } as const;

export function compromised(revoked: boolean) {
  return {
    type: 'CompromiseReported',
    data: { noteId: 'note', revoked, supervisor: 'boss', contactId: 'contact' },
  } as const;
}

export const by = <Event>(actor: Actor, event: Event) => ({ ...event, actor });

export const times = <Event>(count: number, event: Event) => Array<Event>(count).fill(event);

export const endingAt = (offset: number) =>
  ({ type: 'AccountDatesSet', data: { startsAt: null, endsAt: at(offset) } }) as const;

export const factorAdded = (
  factorId: string,
  kind: 'authenticator' | 'passkey' = 'authenticator',
) => ({ type: 'SecondFactorAdded', data: { factorId, kind, contactId: 'contact' } }) as const;

export const codesIssued = (codesId: string, renewed = false) =>
  ({
    type: 'RecoveryCodesIssued',
    data: { codesId, count: 10, renewed, contactId: 'contact' },
  }) as const;

/** The owner has also enrolled the authenticator `app`. */
export const ENROLLED = [...ONBOARDED, factorAdded('app'), codesIssued('codes')];

/** The owner has followed the link to a recovery address of their own. */
export const OWN_ADDRESS = {
  ...REDIRECTED,
  data: { ...REDIRECTED.data, linkId: 'link', moved: { link: 'other', other: 'other' } },
  actor: OWNER,
} as const;
