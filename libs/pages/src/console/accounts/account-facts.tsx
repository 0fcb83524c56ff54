import type { AccountView, Instant } from '@passledger/domain';
import type { AccountSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { Badge, Facts, type Tone } from '../../components/messages';
import { When } from '../../components/when';
import { AccountLink, LastUsed } from '../components/table';
import { FACTORS, STANDING_BADGES, STATES } from '../labels';

export function StateBadges({ standing, password, locked, suspended }: AccountSummary): VNode {
  const isWithinDates = standing === 'open' || standing === 'suspended';
  return (
    <span class="badges">
      {!isWithinDates && badge(STANDING_BADGES[standing])}
      {/* A green "Active" would suggest that an account outside its dates can be used. */}
      {(isWithinDates || password.state !== 'active') && badge(STATES[password.state])}
      {locked && <Badge tone="bad">Locked</Badge>}
      {suspended && badge(STANDING_BADGES.suspended)}
    </span>
  );
}

function badge({ label, tone }: { label: string; tone: Tone }): VNode {
  return <Badge tone={tone}>{label}</Badge>;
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
        endsAt !== null && [
          accountView.standing === 'ended' ? 'Ended' : 'Ends',
          <When at={endsAt} />,
        ],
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
