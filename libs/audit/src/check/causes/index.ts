import type { AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';
import { operationOf, type Operation } from '../state/account';
import { ACCOUNT_CAUSES } from './accounts';
import { NO_CHANGE, type Cause } from './cause';
import { FACTOR_CAUSES } from './factors';
import { GROUP_CAUSES } from './groups';
import { GUESS_CAUSES } from './guesses';
import { WEBHOOK_CAUSES } from './webhooks';

/** The kinds of stream that may hold an event. */
interface InStreams {
  readonly in: readonly string[];
}

const INSTALLATION = { in: ['installation'] };
const BY_THE_DISPATCHER = { in: ['mail'], position: 'any', by: ['service'], needs: [] } as const;

function inStreams<Table extends Record<string, object>>(
  kinds: readonly string[],
  table: Table,
): { [Type in keyof Table]: Table[Type] & InStreams } {
  const entries = Object.entries(table).map(([type, cause]) => [type, { ...cause, in: kinds }]);
  return Object.fromEntries(entries) as { [Type in keyof Table]: Table[Type] & InStreams };
}

function notRepeated(event: Operation, state: ReplayState): string | false {
  return state.of(event).operation === operationOf(event) && 'It repeats the one before it.';
}

/**
 * For every type of event, who may cause it and in what state. A new type does not compile until it
 * is here. The service's own declarations are not consulted, so that the two can disagree.
 */
const CAUSES: { readonly [Type in AuditEvent['type']]: Cause<AuditEvent<Type>> & InStreams } = {
  ...inStreams(['account'], { ...ACCOUNT_CAUSES, ...FACTOR_CAUSES }),
  ...inStreams(['account', 'group'], GUESS_CAUSES),
  ...inStreams(['group'], GROUP_CAUSES),
  ...inStreams(['webhook'], WEBHOOK_CAUSES),

  PolicyAdopted: { in: ['policy'], position: 'first', by: ['service'], needs: [] },
  PolicyAmended: { in: ['policy'], by: ['admin'], needs: [] },

  ClientCreated: {
    in: ['client'],
    position: 'first',
    // The first start makes the first key.
    by: ({ subject }) => (subject === 'admin' ? ['service'] : ['admin', 'operator']),
    needs: [({ data, subject }) => data.id !== subject && 'It names another client.'],
  },
  ClientAddressRangesSet: { in: ['client'], by: ['admin'], needs: [] },
  ClientRevoked: { in: ['client'], by: ['admin'], needs: [] },
  FailuresSpread: {
    in: ['client'],
    by: ['service'],
    needs: [
      (event, state) =>
        event.data.accounts < state.policyOf(event).alertAfterAccounts && 'Too few had failed.',
    ],
  },

  SystemRegistered: { in: ['system'], position: 'first', by: ['admin'], needs: [] },
  SystemOwnerChanged: {
    in: ['system'],
    by: ['admin'],
    needs: [
      ({ subject, data: { owner } }, state) =>
        state.owners.get(subject)?.at(-1)?.who === `${owner.kind} ${owner.name}` && NO_CHANGE,
    ],
  },
  SystemRequirementsSet: {
    in: ['system'],
    by: ['its-system-owner'],
    needs: [
      ({ subject, data }, state) =>
        JSON.stringify(state.systems.get(subject)?.requirements) ===
          JSON.stringify(data.requirements) && NO_CHANGE,
    ],
  },

  MailSent: BY_THE_DISPATCHER,
  MailRefused: BY_THE_DISPATCHER,
  MailDropped: BY_THE_DISPATCHER,
  MailDeferred: BY_THE_DISPATCHER,
  MailResendRequested: {
    in: ['mail'],
    by: ({ data }) =>
      data.accountName === null ? ['security'] : ['helpdesk', 'provisioner', 'security'],
    needs: [],
  },

  InstallationCreated: { ...INSTALLATION, position: 'first', by: ['service'], needs: [] },
  ReleaseStarted: {
    ...INSTALLATION,
    by: ['service'],
    needs: [({ data }, state) => data.release <= state.release && NO_CHANGE],
  },
  MasterKeyRotated: { ...INSTALLATION, by: ['operator'], needs: [] },
  LogKeysRotated: { ...INSTALLATION, by: ['operator'], needs: [notRepeated] },
  AnnexMade: { ...INSTALLATION, by: ['auditor', 'operator'], needs: [] },
  BackupTaken: { in: ['backups'], position: 'any', by: ['service'], needs: [notRepeated] },
  BackupRestored: { in: ['backups'], position: 'any', by: ['operator'], needs: [notRepeated] },
  CheckpointSigned: {
    in: ['checkpoints'],
    position: 'any',
    by: ['service', 'auditor', 'operator'],
    needs: [],
  },
  IntegrityAlarmRaised: { in: ['alarm'], position: 'any', by: ['service'], needs: [] },
};

/** Returns undefined for an event type from a newer release. */
export function causeOf({ type }: AuditEvent): (Cause & InStreams) | undefined {
  return Object.hasOwn(CAUSES, type) ? (CAUSES[type] as Cause & InStreams) : undefined;
}
