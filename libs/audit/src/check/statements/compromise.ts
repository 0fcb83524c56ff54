import { mailed } from '../mailed';
import type { Past } from '../past';
import type { Seen } from '../seen';
import { must, type Finding, type Statement } from '../statement';

export const securityTold = mailed(
  {
    id: 'security-told',
    clause: '3',
    says: 'Every reported compromise, and every integrity alarm, is mailed to the security team.',
  },
  ['compromise-security', 'integrity-alarm'],
  ({ type }) => {
    if (type === 'IntegrityAlarmRaised') return [['integrity-alarm', null]];
    return type === 'CompromiseReported' && [['compromise-security', null]];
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
