import { versionOf } from '@passledger/domain';
import { breach, must, type Statement } from '../statement';

/** The replay also reports here each event that another statement could not make sense of. */
export const eventsReadable: Statement = {
  id: 'events-readable',
  clause: 'log',
  says: 'Every event has a valid time, and a form that this release can judge.',
  onAny: ({ at, type, version }) =>
    version > versionOf(type)
      ? breach('It comes from a newer release: upgrade Passledger to judge it.')
      : must(Number.isFinite(at), 'Its time is not valid.'),
};

export const alarmsShown: Statement = {
  id: 'alarms-shown',
  clause: 'log',
  says: 'Any tampering that the service noticed is listed here.',
  on: {
    IntegrityAlarmRaised: ({ data }) => ({
      outcome: 'note',
      detail: `The service raised an alarm over ${data.stream}, revision ${data.revision} (${data.fault}).`,
    }),
  },
};
