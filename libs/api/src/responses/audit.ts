import type { AccessAction, AccessRow } from '@passledger/access-record';
import {
  COUNTED_APART,
  PASSWORD_STATES,
  ROLES,
  STANDINGS,
  type AccountEvent,
  type NotificationKind,
  type Recorded,
} from '@passledger/domain';
import { RESET_KINDS, type Sources } from '@passledger/projections';
import type { Dashboard, Reset } from '@passledger/queries';
import type { AuditTrailController } from '../routes/audit-trail.controller';
import type { AuditController } from '../routes/audit.controller';
import {
  anyObject,
  boolean,
  choice,
  decimal,
  file,
  instant,
  integer,
  keyedBy,
  list,
  nullable,
  object,
  openChoice,
  optional,
  page,
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';
import { account } from './accounts';
import { trendPeriod } from './trends';

const actorKind = choice(['client', 'person', 'operator', 'service', 'anonymous']);

const event: ShapeOf<Recorded> = object(
  {
    id: text,
    stream: text,
    revision: integer,
    position: integer,
    cursor: text,
    type: text,
    version: integer,
    occurredAt: instant,
    actor: object(
      { kind: actorKind, name: text, id: optional(text), roles: optional(list(choice(ROLES))) },
      'Actor',
    ),
    correlationId: text,
    data: anyObject,
    previousHash: nullable(text),
    hash: text,
    keyId: text,
    mac: text,
  },
  'LogEvent',
);

const reset: ShapeOf<Reset> = object(
  {
    eventId: text,
    occurredAt: instant,
    accountName: text,
    kind: choice(RESET_KINDS),
    proof: object({
      type: choice([
        'photo-id',
        'supervisor',
        'challenge',
        'mailed-link',
        'expired-password',
        'operator',
      ]),
      supervisor: optional(text),
      noteId: optional(text),
    }),
    conductedBy: text,
    conductedByKind: actorKind,
    onBehalfOf: nullable(text),
  },
  'Reset',
);

const adoption = object({ total: integer, enrolled: integer }, 'Adoption');

const dashboard: ShapeOf<Dashboard> = object(
  {
    generatedAt: instant,
    accounts: object({
      total: integer,
      byState: keyedBy([...PASSWORD_STATES, ...COUNTED_APART], integer),
      byStanding: keyedBy(STANDINGS, integer),
      locked: integer,
      suspended: integer,
      withSecondFactor: integer,
    }),
    secondFactors: object({ staff: adoption, everyone: adoption }),
    upcomingExpiries: list(object({ from: instant, to: instant, count: integer })),
    resets: object({
      from: instant,
      byDay: list(object({ day: text, count: integer })),
      byKind: list(object({ kind: text, count: integer })),
      byProof: list(object({ proof: text, count: integer })),
      byOperator: list(object({ operator: text, count: integer })),
    }),
    mail: object({
      waiting: integer,
      refused: integer,
      lastRefused: list(
        object({
          occurredAt: instant,
          kind: openChoice<NotificationKind>(),
          accountName: nullable(text),
        }),
      ),
    }),
    damagedStreams: list(text),
    projectionLagSeconds: decimal,
  },
  'Dashboard',
);

const attempt = {
  action: openChoice<AccessAction>(),
  result: text,
  caller: text,
  system: nullable(text),
  address: nullable(text),
};
const signIn = { occurredAt: instant, ...attempt };

const accessRow: ShapeOf<AccessRow> = object(
  {
    ...signIn,
    accountName: nullable(text),
    callerKind: actorKind,
    callerId: optional(text),
    passwordRight: optional(boolean),
    group: optional(text),
    request: optional(text),
    lost: optional(integer),
  },
  'AccessRow',
);

const sources: ShapeOf<Sources> = object(
  {
    items: list(object({ ...attempt, count: integer, firstAt: instant, lastAt: instant })),
    complete: boolean,
  },
  'Sources',
);

const lastUse = { accountName: text, lastUsedAt: nullable(instant) };

export const AUDIT_ANSWERS: Answers<AuditController> = {
  listResets: page(reset),
  downloadResets: file('text/csv'),
  listEvents: page(event),
  listAccountEvents: page(event),
  listAccess: object(
    { items: list(accessRow), next: nullable(text), reachesFrom: instant },
    'AccessPage',
  ),
  listDormantAccounts: page(object(lastUse, 'LastUse')),
  getAccountUse: object({ ...lastUse, failures: sources }, 'AccountUse'),
  listPasswordUses: sources,
  listOwnSignIns: page(object(signIn, 'SignInRow')),
  getDashboard: dashboard,
  listTrends: page(trendPeriod),
  downloadTrends: file('text/csv'),
};

export const AUDIT_TRAIL_ANSWERS: Answers<AuditTrailController> = {
  exportLog: file('application/x-ndjson'),
  exportAnnex: file('application/x-ndjson'),
  getPublicKey: object({ publicKey: text, fingerprint: text, installationId: text }, 'PublicKey'),
  getCheckpoint: object(
    { installationId: text, count: integer, digest: text, signedAt: instant, signature: text },
    'Checkpoint',
  ),
  followEvents: file('text/event-stream'),
  getTimeline: page(
    object(
      {
        occurredAt: instant,
        type: nullable(openChoice<AccountEvent['type']>()),
        text,
        state: account,
      },
      'TimelineEntry',
    ),
  ),
};
