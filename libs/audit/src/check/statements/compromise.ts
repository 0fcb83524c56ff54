import { mailed } from '../mailed';
import type { Past } from '../past';
import type { Seen } from '../seen';
import { must, type Finding, type Statement } from '../statement';

export const securityTold = mailed(
  {
    id: 'security-told',
    clause: '3',
    says: 'The security team is mailed each reported compromise, integrity alarm, new administrator key, and client whose failures spread.',
  },
  ['compromise-security', 'integrity-alarm', 'admin-key-alert', 'spread-alert'],
  (event, { release }) => {
    switch (event.type) {
      case 'CompromiseReported':
        return [['compromise-security', null]];
      case 'IntegrityAlarmRaised':
        return [['integrity-alarm', null]];
      case 'FailuresSpread':
        return [['spread-alert', null]];
      case 'ClientCreated': {
        const { tellsSecurity = false, roles } = event.data;
        const isOwed = release >= 2 && roles.includes('admin') && event.actor.kind !== 'service';
        return (isOwed || tellsSecurity) && [['admin-key-alert', null]];
      }
      default:
        return false;
    }
  },
);

export const supervisorTold = mailed(
  {
    id: 'supervisor-told',
    clause: '9',
    says: 'The owner of a compromised password is told, and so is their supervisor.',
  },
  ['compromise-owner', 'compromise-supervisor'],
  (event, past) => {
    if (event.type !== 'CompromiseReported') return false;
    const { supervisor } = past.of(event);
    return [
      ['compromise-owner', event.subject],
      ...(supervisor ? [['compromise-supervisor', supervisor] as const] : []),
    ];
  },
);

function notRevoked(event: Seen, past: Past): Finding | undefined {
  const { revoked } = past.of(event);
  if (revoked === undefined) return undefined;
  return must(!revoked, 'The password had been revoked, and no assisted reset had followed.');
}

export const revocationHolds: Statement = {
  id: 'revocation-holds',
  clause: '9',
  says: 'Only an assisted reset replaces a revoked password.',
  on: { PasswordChanged: notRevoked, InitialPasswordIssued: notRevoked },
};
