import type { Letter, LetterKind } from '@passledger/domain';
import type { ScratchMap } from '../scratch';
import { done, undone } from './duty';
import type { Past } from './past';
import { refOf, timeOf, type EventRef, type Seen } from './seen';
import { breach, KEPT, note, type Caveat, type Finding, type Statement } from './statement';

/** A kind of letter, and whose mailbox it is for: null for the security team's. */
type Due = readonly [kind: LetterKind, accountName: string | null];

interface Owed {
  readonly due: Due;
  readonly cause: EventRef;
  /** The copies that need no further attempt. */
  readonly settled: readonly number[];
  readonly refused: number;
  readonly caveat?: Caveat;
  /** The service has tried, and the log says why it could not send. */
  readonly deferred?: true;
}

type Delivery = Seen<'MailSent' | 'MailRefused' | 'MailDropped'>;

/** A link or a reminder is pointless once something newer has replaced it. A notice never is. */
const MAY_LAPSE: readonly LetterKind[] = [
  'claim-link',
  'recovery-link',
  'expiry-reminder',
  'requirements-notice',
  'group-notice',
  'address-link',
  'import-notice',
];

function nameOf([kind, accountName]: Due): string {
  return `The ${kind} mail to ${accountName ?? 'the security team'}`;
}

function keyOf({ causeId, kind, accountName }: Letter): string {
  return [causeId, kind, accountName].join();
}

function caveatOf({ data: { transport } }: Seen<'MailSent'>): Caveat | undefined {
  if (transport === 'smtp') return undefined;
  return transport === 'file' ? 'file' : 'unknownTransport';
}

function settle(owed: ScratchMap<Owed>, event: Delivery): Finding | undefined {
  const key = keyOf(event.data);
  const letter = owed.get(key);
  if (!letter) {
    if (event.revision === 0) return breach('No event called for this mail.');
    return event.type === 'MailDropped' ? undefined : note('The mail had already been settled.');
  }
  const [name, { cause }] = [nameOf(letter.due), letter];

  if (event.type === 'MailDropped') {
    owed.delete(key);
    if (event.data.reason === 'no-recipient') {
      return {
        outcome: 'note',
        event: cause,
        detail: `${name} was not sent: there was no address.`,
      };
    }
    return MAY_LAPSE.includes(event.data.kind)
      ? KEPT
      : { outcome: 'breach', event: cause, detail: `${name} was dropped.` };
  }
  if (letter.settled.includes(event.data.copy)) return breach('That copy had been settled.');
  const settled = [...letter.settled, event.data.copy];
  const refused = letter.refused + Number(event.type === 'MailRefused');
  const caveat = letter.caveat ?? (event.type === 'MailSent' ? caveatOf(event) : undefined);
  if (settled.length < event.data.copies) {
    owed.set(key, { ...letter, settled, refused, caveat });
    return undefined;
  }
  owed.delete(key);
  if (refused > 0) {
    const detail = `${name} was refused at ${refused} of ${settled.length} addresses.`;
    return { outcome: 'note', event: cause, detail };
  }
  return { ...done(name, cause, timeOf(cause.occurredAt), event.at), caveat };
}

function defer(owed: ScratchMap<Owed>, event: Seen<'MailDeferred'>): Finding | undefined {
  const letter = owed.get(keyOf(event.data));
  if (!letter) return breach('No such mail was waiting.');
  owed.set(keyOf(event.data), { ...letter, deferred: true });
  return undefined;
}

function oweAgain(owed: ScratchMap<Owed>, event: Seen<'MailResendRequested'>): Finding | undefined {
  const due: Due = [event.data.kind, event.data.accountName];
  const key = keyOf(event.data);
  if (owed.get(key)) return breach('The mail was still waiting.');
  owed.set(key, { due, cause: refOf(event), settled: [], refused: 0 });
  return undefined;
}

/** A statement that each letter of these kinds, which `duesOf` says an event calls for, went out. */
export function mailed(
  heading: Pick<Statement, 'id' | 'clause' | 'says'>,
  kinds: readonly LetterKind[],
  duesOf: (event: Seen, past: Past) => readonly Due[] | false,
): Statement {
  const owedIn = (past: Past): ScratchMap<Owed> => past.scratch.map(heading.id);
  return {
    ...heading,
    onAny(event, past) {
      if (
        event.type === 'MailSent' ||
        event.type === 'MailRefused' ||
        event.type === 'MailDropped'
      ) {
        return kinds.includes(event.data.kind) ? settle(owedIn(past), event) : undefined;
      }
      if (event.type === 'MailDeferred') {
        return kinds.includes(event.data.kind) ? defer(owedIn(past), event) : undefined;
      }
      if (event.type === 'MailResendRequested') {
        return kinds.includes(event.data.kind) ? oweAgain(owedIn(past), event) : undefined;
      }
      for (const due of duesOf(event, past) || []) {
        owedIn(past).set([event.id, ...due].join(), {
          due,
          cause: refOf(event),
          settled: [],
          refused: 0,
        });
      }
      return undefined;
    },
    *atEnd(past, end) {
      for (const { due, cause, deferred } of owedIn(past).values()) {
        const detail = `${nameOf(due)} was still waiting for the mail server to take it.`;
        yield deferred
          ? { outcome: 'note', event: cause, detail }
          : undone(nameOf(due), cause, timeOf(cause.occurredAt), end);
      }
    },
  };
}
