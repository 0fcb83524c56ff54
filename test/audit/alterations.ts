import { after, DAY, HOUR, parseStream, type Actor, type Role } from '@passledger/domain';
import { Replay } from '../../libs/audit/src/check/replay';

export interface History {
  readonly events: readonly any[];
  readonly signedAt: string;
}

export function historyIn(exported: string): History {
  const [, ...events] = exported
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { signedAt: events.pop().checkpoint.signedAt, events };
}

/** Replays events as if the service had recorded and signed just these. */
export function replayed({ events, signedAt }: History) {
  const replay = new Replay(100);
  const revisions = new Map<string, number>();
  try {
    for (const [index, event] of events.entries()) {
      const revision = revisions.get(event.stream) ?? 0;
      revisions.set(event.stream, revision + 1);
      replay.add({ ...event, revision }, index + 2);
    }
    const steps = replay.report({ intact: true, checkpoint: { signedAt } } as any);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  } finally {
    replay.close();
  }
}

const ROLES: Role[] = [
  'admin',
  'provisioner',
  'helpdesk',
  'security',
  'verifier',
  'system-owner',
  'auditor',
];
const clientWith = (role: Role): Actor => ({
  kind: 'client',
  id: `other-${role}`,
  name: role,
  roles: [role],
});

/** The same with one more client for each role, to stand in for those who really acted. */
export function withStandIns({ events, signedAt }: History): History {
  const index = events.findIndex(({ type }) => type === 'ClientCreated');
  const standIns = ROLES.map(clientWith).map(({ id, name, roles }) => ({
    ...events[index],
    id,
    stream: `client-${id}`,
    actor: { kind: 'client', id: 'admin', name: 'admin', roles: ['admin'] },
    data: { id, name, roles, tellsSecurity: name === 'admin' || undefined },
  }));
  const alert = {
    causeId: 'other-admin',
    kind: 'admin-key-alert',
    accountName: null,
    copy: 0,
    copies: 1,
  };
  const mail = { ...events[index], stream: 'mail-stand-in', type: 'MailSent', data: alert };
  const added = [...standIns, mail].map((event) => ({ ...event, standsIn: true }));
  return { events: events.toSpliced(index + 1, 0, ...added), signedAt };
}

function othersThan({ actor, stream }: any): [string, Actor][] {
  const { category, id } = parseStream(stream);
  const others: [string, Actor][] = [
    ...ROLES.map((role): [string, Actor] => [role, clientWith(role)]),
    ['service', { kind: 'service', name: 'passledger' }],
    ['operator', { kind: 'operator', name: 'root' }],
    ['anonymous', { kind: 'anonymous', name: 'anonymous' }],
    ['stranger', { kind: 'person', name: id === 'ada' ? 'bob' : 'ada' }],
  ];
  if (category === 'account') others.push(['owner', { kind: 'person', name: id }]);
  // A stand-in client is always another one.
  const isSame = ({ kind, name }: Actor) =>
    kind === actor.kind && kind !== 'client' && (kind !== 'person' || name === actor.name);
  return others.filter(([, other]) => !isSame(other));
}

/** Every event but the stand-ins'. Mail is all alike, so the first of each kind stands for the rest. */
export function toAlter({ events }: History) {
  const firstOfKind = (kind: string) =>
    events.find((each) => each.data.causeId && each.data.kind === kind && !each.standsIn);
  return events.filter(
    (event) => !event.standsIn && (!event.data.causeId || event === firstOfKind(event.data.kind)),
  );
}

/** Every way to alter one event. Its mail goes or comes again with it, so that gives nothing away. */
export function* alterationsOf({ events }: History, event: any) {
  const changed = (changes: object) => events.with(events.indexOf(event), { ...event, ...changes });
  for (const [name, actor] of othersThan(event))
    yield { how: `by ${name}`, events: changed({ actor }) };
  for (const shift of [-30 * DAY, -HOUR, HOUR, 30 * DAY])
    yield { how: 'moved', events: changed({ occurredAt: after(event.occurredAt, shift) }) };

  const isItsMail = (each: any) => each.data.causeId === event.id;
  yield { how: 'dropped', events: events.filter((each) => each !== event && !isItsMail(each)) };
  const again = (each: any) => {
    if (each === event) return [{ ...event, id: 'again' }];
    if (!isItsMail(each)) return [];
    return [{ ...each, stream: `${each.stream}-again`, data: { ...each.data, causeId: 'again' } }];
  };
  yield { how: 'repeated', events: events.flatMap((each) => [each, ...again(each)]) };
}
