import { moment } from '../../words';
import { atOnce } from '../at-once';
import { timeOf, type AuditEvent } from '../audit-event';
import { done, MAX_DELAY, neglected } from '../background-work';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import type { AccountState } from '../state/account';
import { breach, must, type BlamedFinding, type Finding, type Statement } from '../statement';

export const collectedOnce: Statement = {
  id: 'collected-once',
  clause: '18',
  says: 'An issued password is shown once, while it is the latest and has not expired, and is not used before that.',
  on: {
    IssuedPasswordCollected(event, state) {
      const { issued } = state.of(event);
      if (issued?.copyId !== event.data.copyId) return breach('That password had been replaced.');
      if (issued.copy !== 'waiting') return breach(`The copy had already been ${issued.copy}.`);
      return must(
        event.at < timeOf(issued.expiresAt),
        `The password had expired at ${moment(issued.expiresAt)}.`,
      );
    },
    IssuedPasswordUsed(event, state) {
      const { issued } = state.of(event);
      if (!issued) return undefined;
      return must(
        issued.copy === 'collected',
        'It was used though its one copy had never been collected.',
      );
    },
  },
};

const discardingOf = (copyId: string): string => `the discarding of copy ${copyId}`;

function waitingCopy(event: AuditEvent, state: ReplayState): string[] | false {
  const { issued } = state.of(event);
  return issued?.copy === 'waiting' && [discardingOf(issued.copyId)];
}

export const copyFollowsAddress = atOnce({
  id: 'copy-follows-address',
  clause: '18',
  says: 'A change of address destroys a copy whose link went to the old one.',
  causes: { ContactChanged: waitingCopy, RecoveryAddressWithdrawn: waitingCopy },
  acts: {
    IssuedCopyDiscarded: ({ actor, data }) => actor.kind !== 'service' && discardingOf(data.copyId),
  },
});

const DESTRUCTION = 'The destruction of the expired copy';

function keptUntil(
  { issued }: AccountState,
  until: number,
  state: ReplayState,
): BlamedFinding | undefined {
  if (issued?.copy !== 'waiting' || until - timeOf(issued.expiresAt) <= MAX_DELAY) return undefined;
  return neglected(DESTRUCTION, issued.event, timeOf(issued.expiresAt), until, state);
}

const keptUntilReplaced = (event: AuditEvent, state: ReplayState): Finding | undefined =>
  keptUntil(state.of(event), event.at, state);

export const expiredCopyDestroyed: Statement = {
  id: 'expired-copy-destroyed',
  clause: '18',
  says: 'A copy that no one collects is destroyed when its password expires.',
  on: {
    IssuedCopyDiscarded(event, state) {
      const { issued } = state.of(event);
      return issued && done(DESTRUCTION, issued.event, timeOf(issued.expiresAt), event.at);
    },
    InitialPasswordIssued: keptUntilReplaced,
    AssistedResetPerformed: keptUntilReplaced,
  },
  *atEnd(state, end) {
    for (const account of state.accounts()) yield keptUntil(account, end, state);
  },
};

export const linksMailed = mailed({
  id: 'link-mailed',
  clause: '18',
  says: 'The link to an issued password is mailed to its owner.',
  notifications: {
    'claim-link': { InitialPasswordIssued: toOwner, AssistedResetPerformed: toOwner },
  },
});
