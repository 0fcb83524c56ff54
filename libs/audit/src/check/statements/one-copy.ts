import { moment } from '../../words';
import { atOnce } from '../at-once';
import { done, neglected, PATIENCE } from '../duty';
import { mailed, toOwner } from '../mailed';
import type { Past } from '../past';
import type { AccountPast } from '../past/account';
import { timeOf, type Seen } from '../seen';
import { breach, must, type Blamed, type Finding, type Statement } from '../statement';

export const collectedOnce: Statement = {
  id: 'collected-once',
  clause: '18',
  says: 'An issued password is shown once, while it is the latest and has not expired, and is not used before that.',
  on: {
    IssuedPasswordCollected(event, past) {
      const { issued } = past.of(event);
      if (issued?.copyId !== event.data.copyId) return breach('That password had been replaced.');
      if (issued.copy !== 'waiting') return breach(`The copy had already been ${issued.copy}.`);
      return must(
        event.at < timeOf(issued.expiresAt),
        `The password had expired at ${moment(issued.expiresAt)}.`,
      );
    },
    IssuedPasswordUsed(event, past) {
      const { issued } = past.of(event);
      return (
        issued &&
        must(
          issued.copy === 'collected',
          'It was used though its one copy had never been collected.',
        )
      );
    },
  },
};

const discardingOf = (copyId: string): string => `the discarding of copy ${copyId}`;

function waitingCopy(event: Seen, past: Past): string[] | false {
  const { issued } = past.of(event);
  return issued?.copy === 'waiting' && [discardingOf(issued.copyId)];
}

export const copyFollowsAddress = atOnce(
  {
    id: 'copy-follows-address',
    clause: '18',
    says: 'A change of address destroys a copy whose link went to the old one.',
  },
  {
    causes: { ContactChanged: waitingCopy, RecoveryAddressWithdrawn: waitingCopy },
    acts: {
      IssuedCopyDiscarded: ({ actor, data }) =>
        actor.kind !== 'service' && discardingOf(data.copyId),
    },
  },
);

const DESTRUCTION = 'The destruction of the expired copy';

function keptUntil({ issued }: AccountPast, until: number, past: Past): Blamed | undefined {
  if (issued?.copy !== 'waiting' || until - timeOf(issued.expiresAt) <= PATIENCE) return undefined;
  return neglected(DESTRUCTION, issued.event, timeOf(issued.expiresAt), until, past);
}

const keptUntilReplaced = (event: Seen, past: Past): Finding | undefined =>
  keptUntil(past.of(event), event.at, past);

export const expiredCopyDestroyed: Statement = {
  id: 'expired-copy-destroyed',
  clause: '18',
  says: 'A copy that no one collects is destroyed when its password expires.',
  on: {
    IssuedCopyDiscarded(event, past) {
      const { issued } = past.of(event);
      return issued && done(DESTRUCTION, issued.event, timeOf(issued.expiresAt), event.at);
    },
    InitialPasswordIssued: keptUntilReplaced,
    AssistedResetPerformed: keptUntilReplaced,
  },
  *atEnd(past, end) {
    for (const account of past.accounts()) yield keptUntil(account, end, past);
  },
};

export const linksMailed = mailed(
  {
    id: 'link-mailed',
    clause: '18',
    says: 'The link to an issued password is mailed to its owner.',
  },
  { 'claim-link': { InitialPasswordIssued: toOwner, AssistedResetPerformed: toOwner } },
);
