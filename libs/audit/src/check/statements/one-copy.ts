import { moment } from '../../words';
import { mailed } from '../mailed';
import { timeOf } from '../seen';
import { breach, must, type Statement } from '../statement';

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

export const linksMailed = mailed(
  {
    id: 'link-mailed',
    clause: '18',
    says: 'The link to an issued password is mailed to its owner.',
  },
  ['claim-link'],
  ({ type, subject }) =>
    (type === 'InitialPasswordIssued' || type === 'AssistedResetPerformed') && [
      ['claim-link', subject],
    ],
);
