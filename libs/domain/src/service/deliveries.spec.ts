import { after, DAY } from '../time';
import { deliveries, noteMailAttempt } from './deliveries';
import type { MailFailure } from './mail-failure';

const START = '2026-03-02T09:00:00.000Z';
const COPY = { causeId: 'c', kind: 'reset-notice', accountName: 'u1', copy: 0, copies: 1 } as const;
const OUTAGE: MailFailure = { problem: 'unreachable', affects: 'all-mail' };
const declined = (replyCode = '451'): MailFailure => ({
  problem: 'declined',
  affects: 'this-mail',
  replyCode,
});

/** The types of the events that attempts on these days come to. */
function recorded(...attempts: [day: number, failure: MailFailure][]) {
  let state = deliveries.initial;
  return attempts.flatMap(([day, failure]) => {
    const occurredAt = after(START, day * DAY);
    const { events } = noteMailAttempt(state, COPY, { outcome: 'deferred', failure }, occurredAt);
    for (const event of events) {
      const actor = { kind: 'service', name: 'passledger' } as const;
      state = deliveries.evolve(state, { ...event, occurredAt, actor });
    }
    return events.map(({ type }) => `${day} ${type}`);
  });
}

it('gives a mail up five days after the server first put it off', () => {
  expect(recorded([0, declined()], [4.99, declined()], [5, declined()], [6, declined()])).toEqual([
    '0 MailDeferred',
    '5 MailRefused',
  ]);
});

it('gives up nothing for an outage, and does not count its days', () => {
  expect(recorded([0, OUTAGE], [30, OUTAGE], [31, declined()], [40, OUTAGE])).toEqual([
    '0 MailDeferred',
    '31 MailDeferred',
    '40 MailDeferred',
  ]);
});

it('records only five of the answers of a server that keeps changing them', () => {
  const attempts = Array.from({ length: 20 }, (_, n) => [0, declined(`${450 + n}`)]);
  expect(recorded(...(attempts as [number, MailFailure][]))).toHaveLength(5);
});
