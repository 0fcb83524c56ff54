import type { Past } from '../past';
import { operationOf, type Operation } from '../past/account';
import type { Seen } from '../seen';
import { ACCOUNT_CAUSES } from './accounts';
import { NO_CHANGE, type Cause, type Causes } from './cause';
import { FACTOR_CAUSES } from './factors';
import { GROUP_CAUSES } from './groups';
import { GUESS_CAUSES } from './guesses';

const INSTALLATION = { in: ['installation'] };
const BY_THE_DISPATCHER: Cause = { in: ['mail'], place: 'any', by: ['service'], needs: [] };

function notRepeated(event: Operation, past: Past): string | false {
  return past.of(event).operation === operationOf(event) && 'It repeats the one before it.';
}

/**
 * For every type of event, who may cause it and in what state. A new type does not compile until it
 * is here. The service's own declarations are not consulted, so that the two can disagree.
 */
const CAUSES: Causes<Seen['type']> = {
  ...ACCOUNT_CAUSES,
  ...FACTOR_CAUSES,
  ...GUESS_CAUSES,
  ...GROUP_CAUSES,

  PolicyAdopted: { in: ['policy'], place: 'first', by: ['service'], needs: [] },
  PolicyAmended: { in: ['policy'], by: ['admin'], needs: [] },

  ClientCreated: {
    in: ['client'],
    place: 'first',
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
      (event, past) =>
        event.data.accounts < past.policyOf(event).alertAfterAccounts && 'Too few had failed.',
    ],
  },

  SystemRegistered: { in: ['system'], place: 'first', by: ['admin'], needs: [] },
  SystemOwnerChanged: {
    in: ['system'],
    by: ['admin'],
    needs: [
      ({ subject, data: { owner } }, past) =>
        past.owners.get(subject)?.at(-1)?.who === `${owner.kind} ${owner.name}` && NO_CHANGE,
    ],
  },
  SystemRequirementsSet: {
    in: ['system'],
    by: ['its-system-owner'],
    needs: [
      ({ subject, data }, past) =>
        JSON.stringify(past.systems.get(subject)?.requirements) ===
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

  InstallationCreated: { ...INSTALLATION, place: 'first', by: ['service'], needs: [] },
  ReleaseStarted: {
    ...INSTALLATION,
    by: ['service'],
    needs: [({ data }, past) => data.release <= past.release && NO_CHANGE],
  },
  MasterKeyRotated: { ...INSTALLATION, by: ['operator'], needs: [] },
  LogKeysRotated: { ...INSTALLATION, by: ['operator'], needs: [notRepeated] },
  BackupTaken: { in: ['backups'], place: 'any', by: ['service'], needs: [notRepeated] },
  BackupRestored: { in: ['backups'], place: 'any', by: ['operator'], needs: [notRepeated] },
  CheckpointSigned: {
    in: ['checkpoints'],
    place: 'any',
    by: ['service', 'auditor', 'operator'],
    needs: [],
  },
  IntegrityAlarmRaised: { in: ['alarm'], place: 'any', by: ['service'], needs: [] },
};

/** Undefined for a type from a newer release. */
export function causeOf({ type }: Seen): Cause | undefined {
  return Object.hasOwn(CAUSES, type) ? (CAUSES[type] as Cause) : undefined;
}
