import { parseStream, versionOf } from '@passledger/domain';
import { moment, span } from '../../words';
import { LEEWAY } from '../audit-event';
import { causeOf } from '../causes';
import { blame, breach, KEPT, must, note, type Statement } from '../statement';

/** The latest release whose rules these statements know. */
const KNOWN_RELEASE = 3;

/** The replay also reports here each event that another statement could not make sense of. */
export const eventsReadable: Statement = {
  id: 'events-readable',
  clause: 'log',
  says: 'Every event has a valid time, and a form that this release can judge.',
  onAny(event) {
    const { at, type, version } = event;
    const isNewer = event.type === 'ReleaseStarted' && event.data.release > KNOWN_RELEASE;
    return isNewer || version > versionOf(type) || !causeOf(event)
      ? breach('It comes from a newer release: upgrade Passledger to judge it.')
      : must(Number.isFinite(at), 'Its time is not valid.');
  },
};

export const eventsInOrder: Statement = {
  id: 'events-in-order',
  clause: 'log',
  says: 'No event is dated before the one that it follows.',
  onAny(event, state) {
    const { at, stream } = event;
    const lastAt = stream.startsWith('mail-') ? undefined : state.of(event).lastAt;
    if (lastAt !== undefined && at < lastAt)
      return breach(
        `It follows an event of ${moment(lastAt)} in its stream, and is dated earlier.`,
      );
    // The service keeps times in order only within a stream. Across streams, a clock that was
    // corrected can honestly step back.
    const step = (state.previous?.at ?? at) - at;
    return step > LEEWAY
      ? note(`It is dated ${span(step)} before the line above it: a clock was wrong.`)
      : KEPT;
  },
  *atEnd({ previous }, end) {
    if (!previous || !(previous.at > end + LEEWAY)) return;
    const detail = `It is dated ${span(previous.at - end)} after the export: a clock was wrong.`;
    yield blame(previous, note(detail));
  },
};

export const eventsFit: Statement = {
  id: 'event-fits-state',
  clause: 'log',
  says: 'Every event fits the state in which the earlier ones had left its account, group, system or client.',
  onAny(event, state) {
    const cause = causeOf(event);
    if (!cause) return undefined;
    const { stream, revision } = event;
    if (!cause.in.includes(parseStream(stream).category))
      return breach('It does not belong in such a stream.');
    if (cause.position !== 'any') {
      if (cause.position === 'first' && revision > 0)
        return breach('Its stream had already begun.');
      if (cause.position !== 'first' && revision === 0) return breach('Its stream had not begun.');
      const { closedAt } = state.of(event);
      if (closedAt !== undefined) return breach(`Its stream had closed at ${moment(closedAt)}.`);
    }
    for (const need of cause.needs) {
      const fault = need(event, state);
      if (fault) return breach(fault);
    }
    return KEPT;
  },
};

export const alarmsShown: Statement = {
  id: 'alarms-shown',
  clause: 'log',
  says: 'Any tampering that the service noticed is listed here.',
  on: {
    IntegrityAlarmRaised: ({ data }) =>
      note(
        `The service raised an alarm over ${data.stream}, revision ${data.revision} (${data.fault}).`,
      ),
  },
};
