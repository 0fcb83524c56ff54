import type { ResetRow } from '@passledger/audit';
import type { Command } from 'commander';
import { when } from '../output';
import { bytesOf } from './files';
import { loadAudit } from './load-audit';
import { addPeriodOptions, periodOf, type PeriodFlags } from './period';
import {
  addQuestionOptions,
  evidenceOf,
  printAnswer,
  type Layout,
  type QuestionFlags,
} from './question';
import { accountNamed, type Connect } from './source';

interface Flags extends QuestionFlags, PeriodFlags {
  readonly account?: string;
  readonly operator?: string;
  readonly annex?: string;
}

const ABSENT = { erased: '(erased)', lost: '(lost)', 'not-in-annex': '(not in this annex)' };

/** A note's text, or why it is not shown, so that a blank always means that there was none. */
function noteOf(row: ResetRow, id?: string, text?: string | null): string | null {
  if (text || id === undefined) return text ?? null;
  return row.noteAbsent ? ABSENT[row.noteAbsent] : '(needs the annex)';
}

const proofNote = (row: ResetRow): string | null => noteOf(row, row.proof.noteId, row.proof.note);
const onBehalfOf = (row: ResetRow): string | null =>
  noteOf(row, row.onBehalfOfNoteId, row.onBehalfOf);

const LAYOUT: Layout<ResetRow> = {
  table: {
    TIME: ({ occurredAt }) => when(occurredAt),
    ACCOUNT: ({ accountName }) => accountName,
    KIND: ({ kind }) => kind,
    PROOF: ({ proof }) => proof.type + (proof.supervisor ? ` (${proof.supervisor})` : ''),
    'CONDUCTED BY': ({ conductedBy }) => conductedBy,
    'ON BEHALF OF': onBehalfOf,
    NOTE: proofNote,
  },
  csv: {
    occurredAt: (row) => row.occurredAt,
    accountName: (row) => row.accountName,
    kind: (row) => row.kind,
    proof: (row) => row.proof.type,
    supervisor: (row) => row.proof.supervisor,
    note: proofNote,
    conductedBy: (row) => row.conductedBy,
    conductedByKind: (row) => row.conductedByKind,
    onBehalfOf,
    eventId: (row) => row.eventId,
  },
};

export function addResets(audit: Command, connect?: Connect): void {
  const command = audit
    .command('resets')
    .description('list the resets, with who conducted each and on what proof')
    .option('--account <name>', 'only the resets of this account')
    .option('--operator <name>', 'only those that this client or person conducted')
    .option('--annex <file>', "with --file: show the operators' notes from that export's annex");
  addQuestionOptions(addPeriodOptions(command), connect).action(async (flags: Flags) => {
    const { annex, file, operator } = flags;
    if (annex !== undefined && file === undefined)
      throw new Error('An annex belongs to one export: give --file too.');
    const account = flags.account === undefined ? undefined : accountNamed(flags.account);
    const { from, to } = periodOf(flags);

    const { resetsInExport, withNotes } = loadAudit();
    const evidence = await evidenceOf(flags, connect);
    const resets = await resetsInExport(evidence, { account, operator, from, to });
    const answer = annex === undefined ? resets : await withNotes(resets, bytesOf(annex));
    await printAnswer(flags, answer, LAYOUT, { to });
  });
}
