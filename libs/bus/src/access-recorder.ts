import {
  isAttempt,
  showsPassword,
  type AccessAction,
  type AccessRecord,
  type AccessRow,
} from '@passledger/access-record';
import { canonicalName } from '@passledger/domain';
import type { Clock, Context, Noted } from '@passledger/ledger';
import { recordedAs } from './access-recorded';
import { accountNameIn, maySend } from './senders';

/** A message, or as much of one as a door knew when it refused the sender. */
export interface Sent {
  readonly type: { readonly name: string };
  readonly isCommand?: boolean;
  readonly context: Context;
  readonly input: object;
}

/** The fields of an input that a row takes, where a message has them. */
interface RecordedInput {
  /** In the verification of a group password, this is the group's name. */
  readonly name?: string;
  /** In a client's sign-in, this is the client whose key is tried. */
  readonly clientId?: string;
  readonly system?: string;
  /** In a verification, this is the end user's IP address. Elsewhere it may be a mail address. */
  readonly address?: string;
}

export interface Outcome {
  /** `ok`, the result of a verification, or the code of a problem. */
  readonly result: string;
  readonly failed: boolean;
  readonly reply?: unknown;
}

/** A search that finds more people gets a single row, so that directory syncs do not flood it. */
const MAX_NAMED = 5;

/** Decides which messages get a row in the access record, and what the row says. */
export class AccessRecorder {
  constructor(
    private readonly record: AccessRecord,
    private readonly clock: Clock,
  ) {}

  note(sent: Sent, outcome: Outcome): void {
    const { actor, address, noted } = sent.context;
    if (actor.kind === 'client' && actor.id) this.record.noteClientUse(actor.id);
    const action = actionOf(sent, outcome);
    if (!action) return;

    const input: RecordedInput = sent.input;
    const row: AccessRow = {
      occurredAt: this.clock.now(),
      accountName: null,
      action,
      result: outcome.result,
      caller: actor.name,
      callerKind: actor.kind,
      callerId: actor.id,
      system: input.system ?? null,
      address: (action === 'verification' ? input.address : undefined) ?? address ?? null,
    };
    if (action === 'sign-in' && input.clientId !== undefined && outcome.result === 'ok') {
      const { clientId: id } = input;
      this.record.noteClientUse(id);
      return this.record.add({ ...row, caller: id, callerKind: 'client', callerId: id });
    }
    if (testedPassword(sent)) {
      const tried = asNoted(
        recordedAs(sent.type) ? row : { ...row, request: sent.type.name },
        noted,
      );
      const isHidden = noted.password === 'right' && !showsPassword(tried);
      return this.record.add(isHidden ? { ...tried, passwordRight: true } : tried);
    }
    if (isAttempt(row) && outcome.result !== 'forbidden') {
      // `invalid` may mean that no such group exists, and unknown names are never stored.
      const group = outcome.failed || outcome.result === 'invalid' ? undefined : input.name;
      return this.record.add({ ...asNoted(row, noted), group });
    }
    const request = sent.type.name;
    const typed = canonicalName(accountNameIn(sent.input) ?? '');
    if (typed) return this.record.addUnconfirmed({ ...row, request }, typed);
    for (const accountName of foundIn(outcome.reply))
      this.record.add({ ...row, request, accountName });
  }
}

/** Returns the accounts that a search found, or one null if it found none or too many. */
function foundIn(reply: unknown): (string | null)[] {
  const { items = [] } = Object(reply) as { items?: readonly { accountName?: string }[] };
  if (items.length === 0 || items.length > MAX_NAMED) return [null];
  return items.map(({ accountName }) => accountName ?? null);
}

/** Adds the account that the handler noted. An anonymous caller who succeeded is its owner. */
function asNoted(row: AccessRow, { accountName, result = row.result }: Noted): AccessRow {
  if (accountName === undefined) return { ...row, result };
  const isOwner = row.callerKind === 'anonymous' && result === 'ok';
  return {
    ...row,
    accountName,
    result,
    ...(isOwner && { caller: accountName, callerKind: 'person' }),
  };
}

function actionOf(sent: Sent, { result, failed }: Outcome): AccessAction | undefined {
  const { type, isCommand, context, input } = sent;
  const { actor } = context;
  const declared = recordedAs(type);
  const isOwner = actor.kind === 'person' && actor.name === accountNameIn(input);
  if (declared && !(declared === 'read' && isOwner)) return declared;
  // Any command that tested a password is recorded, even if it is not marked `@AccessRecorded`.
  if (testedPassword(sent)) return isOwner && !maySend(actor, type) ? 'sign-in' : 'verification';
  if (!failed || (actor.kind !== 'client' && actor.kind !== 'person')) return undefined;
  // Do not log failed look-ups, or failures of staff on their own account.
  return result === 'forbidden' || (isCommand && maySend(actor, type)) ? 'refusal' : undefined;
}

function testedPassword({ isCommand, context }: Sent): boolean {
  return isCommand === true && context.noted.password !== undefined;
}
