import type { Standing } from '@passledger/domain';
import type { AccountSummary } from '@passledger/projections';
import type { VNode } from 'preact';
import { Badge, Facts } from '../components/messages';
import { When } from '../components/when';
import { STATES } from './labels';
import { AccountLink } from './table';

export function StateBadges({ password, locked, suspended }: AccountSummary): VNode {
  const { label, tone } = STATES[password.state];
  return (
    <span class="badges">
      <Badge tone={tone}>{label}</Badge>
      {locked && <Badge tone="bad">Locked</Badge>}
      {suspended && <Badge tone="bad">Suspended</Badge>}
    </span>
  );
}

export function StandingFacts({ standing }: { standing: Standing }): VNode {
  const { password, lockedUntil, supervisor, suspendedSystems } = standing;
  if (standing.erased) return <Facts facts={[['State', <Badge tone="bad">Erased</Badge>]]} />;
  return (
    <Facts
      facts={[
        ['State', <StateBadges {...standing} />],
        lockedUntil !== null && ['Locked until', <When at={lockedUntil} />],
        password.setAt !== null && ['Password set', <When at={password.setAt} />],
        password.expiresAt !== null && [
          password.state === 'expired' ? 'Expired' : 'Expires',
          <When at={password.expiresAt} />,
        ],
        password.changeAllowedAt !== null && [
          'Changeable from',
          <When at={password.changeAllowedAt} />,
        ],
        [
          'In the history',
          `${password.historyCount} ${password.historyCount === 1 ? 'password' : 'passwords'}`,
        ],
        ['Questions', standing.hasSecurityQuestions ? 'Set' : 'Not set'],
        ['Supervisor', supervisor ? <AccountLink name={supervisor} /> : 'None'],
        ['Staff roles', standing.roles.join(', ') || 'None'],
        ['Systems', standing.systems.join(', ') || 'None'],
        suspendedSystems.length > 0 && ['Suspended from', suspendedSystems.join(', ')],
      ]}
    />
  );
}

/** Why the account cannot sign in, and what helps. Empty when nothing on record stops it. */
export function obstaclesOf(standing: Standing, time: (at: string) => string): string[] {
  const { erased, suspended, suspendedSystems, lockedUntil } = standing;
  if (erased) return ['The account has been erased, and its name cannot be used again.'];
  return [
    suspended &&
      'All access is suspended. Only the security team can reinstate it: a reset does not.',
    suspendedSystems.length > 0 &&
      `Access to ${suspendedSystems.join(', ')} is suspended. Only the security team can reinstate it.`,
    lockedUntil &&
      `Too many wrong attempts locked it until ${time(lockedUntil)}. The owner can wait; a reset also lifts the lock.`,
    passwordObstacle(standing),
  ].filter((each) => typeof each === 'string');
}

function passwordObstacle({ password }: Standing): string | undefined {
  const { state, awaitingCollection, historyCount } = password;
  if (awaitingCollection) {
    return `The ${state} password has not been collected. The owner must open the link in their mail, then sign in to the portal.`;
  }
  switch (state) {
    case 'none':
      return 'No password has been issued yet. A provisioner issues the initial one.';
    case 'initial':
      return 'The initial password opens only the portal. The owner must sign in there and finish the steps.';
    case 'temporary':
      return 'The temporary password opens the portal once, and nothing else. If the owner used it without choosing a new one, reset it again.';
    case 'change-required':
      return 'The password must be changed. The owner can sign in to the portal with it and choose a new one.';
    case 'revoked':
      return 'The password was revoked after a compromise. Only a reset helps.';
    case 'expired':
      return historyCount === 0
        ? 'The issued password expired before the owner chose one. It must be issued again, or reset.'
        : 'The password has expired. If the owner chose it, it still opens the portal, where they can choose a new one. If it was a temporary one, reset it again.';
    case 'active':
      return undefined;
  }
}
