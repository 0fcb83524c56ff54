import {
  accounts,
  parseStream,
  resetOf,
  streamOf,
  upcast,
  type AccountEvent,
  type Actor,
  type Envelope,
  type Instant,
  type ResetKind,
  type ResetProof,
} from '@passledger/domain';
import type { AbsentNote, AnnexNote } from '../annex/format';
import { readAnnex } from '../annex/verify';
import type { Bytes } from '../export/lines';
import { readVerified } from '../export/read-verified';
import { compareText, type Answer, type Evidence } from './answer';

/** A row of the reset log (clause 16), with the fields of `GET /v1/audit/resets`. */
export interface ResetRow {
  readonly eventId: string;
  readonly occurredAt: Instant;
  readonly accountName: string;
  readonly kind: ResetKind;
  /** `note` is the text of `noteId`, from the annex. */
  readonly proof: ResetProof & { readonly note?: string };
  readonly conductedBy: string;
  readonly conductedByKind: Actor['kind'];
  readonly onBehalfOf: string | null;
  /** Set when the operator was named in free text. Only the annex can then fill `onBehalfOf`. */
  readonly onBehalfOfNoteId?: string;
  /** Why the annex that was given lacks a note of this reset. */
  readonly noteAbsent?: AbsentNote['cause'] | 'not-in-annex';
}

export interface ResetQuestion {
  readonly account?: string;
  readonly operator?: string;
  readonly from?: Instant;
  /** Exclusive. */
  readonly to?: Instant;
}

/** The resets that match, oldest first. */
export async function resetsInExport(
  { bytes, publicKey }: Evidence,
  { account, operator, from, to }: ResetQuestion,
): Promise<Answer<ResetRow>> {
  const items: ResetRow[] = [];
  const verification = await readVerified(bytes, {
    publicKey,
    onEvent(event) {
      const { category, id } = parseStream(event.stream);
      const matches =
        category === accounts.category &&
        (account === undefined || id === account) &&
        (operator === undefined || event.actor.name === operator) &&
        (from === undefined || event.occurredAt >= from) &&
        (to === undefined || event.occurredAt < to);
      const row = matches && rowOf(upcast(event as AccountEvent & Envelope), id);
      if (row) items.push(row);
    },
  });
  // Instances' clocks differ, so the order of the log is not quite the order of time.
  return { items: items.sort((a, b) => compareText(a.occurredAt, b.occurredAt)), verification };
}

function rowOf(event: AccountEvent & Envelope, accountName: string): ResetRow | undefined {
  const reset = resetOf(event);
  if (!reset) return undefined;
  const operator = 'onBehalfOf' in event.data ? event.data.onBehalfOf : null;
  return {
    eventId: event.id,
    occurredAt: event.occurredAt,
    accountName,
    ...reset,
    conductedBy: event.actor.name,
    conductedByKind: event.actor.kind,
    onBehalfOf: operator && 'accountName' in operator ? operator.accountName : null,
    ...(operator && 'noteId' in operator && { onBehalfOfNoteId: operator.noteId }),
  };
}

type Note = Partial<AnnexNote & AbsentNote>;

/** Adds the text of the resets' notes. The annex must verify, and belong to the same export. */
export async function withNotes(
  { items, verification }: Answer<ResetRow>,
  annex: Bytes,
): Promise<Answer<ResetRow>> {
  const keyOf = ({ accountName }: ResetRow, id: string): string =>
    `${streamOf(accounts, accountName)} ${id}`;
  const wanted = items.flatMap((row) =>
    [row.proof.noteId, row.onBehalfOfNoteId].flatMap((id) => (id ? [keyOf(row, id)] : [])),
  );
  const notes = new Map<string, Note>(wanted.map((key) => [key, {}]));
  await readAnnex(annex, verification, (entry) => {
    const note = 'note' in entry ? entry.note : 'absentNote' in entry && entry.absentNote;
    if (note && notes.has(`${note.stream} ${note.id}`))
      notes.set(`${note.stream} ${note.id}`, note);
  });

  const completed = items.map((row): ResetRow => {
    const [proof, operator] = [row.proof.noteId, row.onBehalfOfNoteId].map((id) =>
      id ? notes.get(keyOf(row, id)) : undefined,
    );
    const absent = [proof, operator].find((note) => note && note.text === undefined);
    return {
      ...row,
      proof: { ...row.proof, note: proof?.text },
      onBehalfOf: operator?.text ?? row.onBehalfOf,
      ...(absent && { noteAbsent: absent.cause ?? 'not-in-annex' }),
    };
  });
  return { items: completed, verification };
}
