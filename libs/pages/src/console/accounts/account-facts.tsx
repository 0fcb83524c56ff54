import type { AccountView, Instant } from '@passledger/domain';
import type { AccountSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { Badge, Facts } from '../../components/messages';
import { When } from '../../components/when';
import { AccountLink, LastUsed } from '../components/table';
import { FACTORS, STATES } from '../labels';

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

export function AccountFacts({
  accountView,
  lastUsedAt,
}: {
  accountView: AccountView;
  lastUsedAt?: Instant | null;
}): VNode {
  const { password, lockedUntil, supervisor, suspendedSystems, startsAt, endsAt } = accountView;
  if (accountView.erased) return <Facts facts={[['State', <Badge tone="bad">Erased</Badge>]]} />;
  return (
    <Facts
      facts={[
        ['State', <StateBadges {...accountView} />],
        lockedUntil !== null && ['Locked until', <When at={lockedUntil} />],
        startsAt !== null && ['Starts', <When at={startsAt} />],
        endsAt !== null && ['Ends', <When at={endsAt} />],
        lastUsedAt !== undefined && ['Last used', <LastUsed at={lastUsedAt} />],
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
        ['Questions', accountView.hasSecurityQuestions ? 'Set' : 'Not set'],
        [
          'Second factor',
          accountView.secondFactors.map((kind) => FACTORS[kind]).join(', ') || 'None',
        ],
        ['Supervisor', supervisor ? <AccountLink name={supervisor} /> : 'None'],
        ['Staff roles', accountView.roles.join(', ') || 'None'],
        ['Systems', accountView.systems.join(', ') || 'None'],
        suspendedSystems.length > 0 && ['Suspended from', suspendedSystems.join(', ')],
      ]}
    />
  );
}
