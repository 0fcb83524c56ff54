import type { AccountEvent } from './account/events';
import type { Instant, Sealed } from './envelope';
import type { Secret } from './guessing';

export const SIGNAL_TYPES = [
  'account.registered',
  'account.updated',
  'account.started',
  'account.ended',
  'account.suspended',
  'account.reinstated',
  'account.locked',
  'account.erased',
  'password.issued',
  'password.changed',
  'password.reset',
  'password.expired',
  'password.compromised',
  'second-factor.changed',
  'access.granted',
  'access.withdrawn',
] as const;
export type SignalType = (typeof SIGNAL_TYPES)[number];

/**
 * What each type of signal says besides the account's name. Other systems rely on this, so a
 * release may only add to it. It must hold no personal detail, note, proof, address or member
 * of staff.
 */
interface SignalFacts {
  'account.registered': unknown;
  'account.updated': { changed: 'details' | 'contact' | 'supervisor' | 'dates' };
  'account.started': { startsAt: Instant };
  'account.ended': { endsAt: Instant };
  /** Null means every system. */
  'account.suspended': { systems: readonly string[] | null };
  'account.reinstated': { systems: readonly string[] | null };
  'account.locked': { secret: Secret; everySource: boolean; until: Instant };
  'account.erased': unknown;
  'password.issued': { expiresAt: Instant };
  'password.changed': { expiresAt: Instant | null };
  'password.reset': { kind: 'assisted' | 'self-service'; expiresAt: Instant | null };
  'password.expired': { kind: 'initial' | 'temporary' | 'chosen'; expiresAt: Instant };
  'password.compromised': { revoked: boolean };
  'second-factor.changed': { change: 'added' | 'removed' | 'reset' };
  'access.granted': { system: string };
  'access.withdrawn': { system: string };
}

/** The public, stable form of something that happened to an account. */
export type Signal = {
  [Type in SignalType]: {
    /** The id of the event that it stands for, so no rebuild or migration changes it. */
    readonly id: string;
    readonly type: Type;
    readonly timestamp: Instant;
    readonly data: { accountName: string } & SignalFacts[Type];
  };
}[SignalType];

type Content = { [Type in SignalType]: [Type, SignalFacts[Type]] }[SignalType];

type Translations = {
  [Event in AccountEvent as Event['type']]?: (data: Event['data']) => Content;
};

/** Each fact is copied by name, so that a field added to an event never leaks into a signal. */
const TRANSLATIONS = {
  AccountRegistered: () => ['account.registered', {}],
  PersonalDetailsUpdated: () => ['account.updated', { changed: 'details' }],
  ContactChanged: () => ['account.updated', { changed: 'contact' }],
  RecoveryAddressWithdrawn: () => ['account.updated', { changed: 'contact' }],
  SupervisorChanged: () => ['account.updated', { changed: 'supervisor' }],
  AccountDatesSet: () => ['account.updated', { changed: 'dates' }],
  AccountStarted: ({ startsAt }) => ['account.started', { startsAt }],
  AccountEnded: ({ endsAt }) => ['account.ended', { endsAt }],
  AccessSuspended: ({ systems }) => ['account.suspended', { systems }],
  AccessReinstated: ({ systems }) => ['account.reinstated', { systems }],
  LockImposed: ({ secret = 'password', source, until }) => [
    'account.locked',
    { secret, everySource: source === undefined, until },
  ],
  AccountErased: () => ['account.erased', {}],
  InitialPasswordIssued: ({ expiresAt }) => ['password.issued', { expiresAt }],
  PasswordChanged: ({ reason, expiresAt }) =>
    reason === 'recovered'
      ? ['password.reset', { kind: 'self-service', expiresAt }]
      : ['password.changed', { expiresAt }],
  AssistedResetPerformed: ({ expiresAt }) => ['password.reset', { kind: 'assisted', expiresAt }],
  PasswordExpired: ({ kind, expiresAt }) => ['password.expired', { kind, expiresAt }],
  CompromiseReported: ({ revoked }) => ['password.compromised', { revoked }],
  SecondFactorAdded: () => ['second-factor.changed', { change: 'added' }],
  SecondFactorRemoved: () => ['second-factor.changed', { change: 'removed' }],
  SecondFactorReset: () => ['second-factor.changed', { change: 'reset' }],
  SystemAccessGranted: ({ system }) => ['access.granted', { system }],
  SystemAccessWithdrawn: ({ system }) => ['access.withdrawn', { system }],
} satisfies Translations;

export type SignalledEvent = Extract<AccountEvent, { type: keyof typeof TRANSLATIONS }>;

/** The events that make a signal. Each makes exactly one. */
export const SIGNALLED_EVENTS = Object.keys(TRANSLATIONS) as readonly SignalledEvent['type'][];

export function signalOf(event: Sealed<SignalledEvent>, accountName: string): Signal {
  const translate = TRANSLATIONS[event.type] as (
    data: SignalledEvent['data'],
  ) => [SignalType, object];
  const [type, facts] = translate(event.data);
  const data = { accountName, ...facts };
  return { id: event.id, type, timestamp: event.occurredAt, data } as Signal;
}

/**
 * What a subscriber that is limited to one system hears of a signal about one of that system's
 * accounts. It learns nothing of other systems, not even their names.
 */
export function signalForSystem<S extends Signal>(signal: S, system: string): S | undefined {
  const { data }: Signal = signal;
  if ('system' in data) return data.system === system ? signal : undefined;
  if (!('systems' in data) || data.systems === null) return signal;
  return data.systems.includes(system)
    ? { ...signal, data: { ...data, systems: [system] } }
    : undefined;
}
