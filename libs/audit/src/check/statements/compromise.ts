import type { AuditEvent } from '../audit-event';
import { mailed, toOwner, toSecurity } from '../mailed';
import type { ReplayState } from '../state';
import { must, type Finding, type Statement } from '../statement';

export const securityTold = mailed({
  id: 'security-told',
  clause: '3',
  says: 'The security team is mailed each reported compromise, integrity alarm, new administrator key, paused webhook, and client whose failures spread.',
  notifications: {
    'compromise-security': { CompromiseReported: toSecurity },
    'integrity-alarm': { IntegrityAlarmRaised: toSecurity },
    'spread-alert': { FailuresSpread: toSecurity },
    'webhook-alert': { WebhookPaused: toSecurity },
    'admin-key-alert': {
      ClientCreated({ actor, data: { tellsSecurity = false, roles } }, { release }) {
        const isOwed = release >= 2 && roles.includes('admin') && actor.kind !== 'service';
        return (isOwed || tellsSecurity) && toSecurity();
      },
    },
  },
});

export const supervisorTold = mailed({
  id: 'supervisor-told',
  clause: '9',
  says: 'The owner of a compromised password is told, and so is their supervisor.',
  notifications: {
    'compromise-owner': { CompromiseReported: toOwner },
    'compromise-supervisor': {
      CompromiseReported(event, state) {
        const { supervisor } = state.of(event);
        return supervisor ? [supervisor] : false;
      },
    },
  },
});

function notRevoked(event: AuditEvent, state: ReplayState): Finding | undefined {
  const { revoked } = state.of(event);
  if (revoked === undefined) return undefined;
  return must(!revoked, 'The password had been revoked, and no assisted reset had followed.');
}

export const revocationHolds: Statement = {
  id: 'revocation-holds',
  clause: '9',
  says: 'Only an assisted reset replaces a revoked password.',
  on: { PasswordChanged: notRevoked, InitialPasswordIssued: notRevoked },
};
