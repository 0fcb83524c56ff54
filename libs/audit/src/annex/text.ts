import type { Instant } from '@passledger/domain';
import { counted, moment } from '../words';
import type { AnnexContents, Losses } from './contents';
import type { AnnexPeriod } from './format';
import type { AnnexVerification } from './verify';

export function annexText({ fault, contents }: AnnexVerification): string[] {
  if (!contents) return [`ANNEX NOT INTACT. ${fault.message}`];
  const { notes, rows, madeAt } = contents;
  const gaps = [...accessGaps(contents), ...otherGaps(contents)];
  return [
    `The annex is intact, and belongs to this export. It was made ${moment(madeAt)}.`,
    `It holds ${counted(notes, 'note')} and ${counted(rows, 'row')} of the access record, ${periodText(contents, madeAt)}.`,
    ...(gaps.length > 0
      ? ['It cannot hold:', ...gaps.map((gap) => `  ${gap}`)]
      : ['Nothing in that period is known to have expired, or to have been lost or erased.']),
  ];
}

function periodText({ from, to }: AnnexPeriod, now: Instant): string {
  const end = moment(to !== null && to < now ? to : now);
  return from === null ? `up to ${end}` : `from ${moment(from)} to ${end}`;
}

/** Why rows of the period may be missing, an erasure aside. */
export function accessGaps(
  record: Pick<AnnexContents, 'from' | 'accessFrom' | keyof Losses>,
): string[] {
  const { from, accessFrom, lostRows, lostPages } = record;
  return [
    (from ?? '') < accessFrom &&
      `Rows from before ${moment(accessFrom)}, where the access record begins.`,
    lostRows > 0 && `${counted(lostRows, 'row')} lost in a flood or an outage.`,
    lostPages > 0 && `${counted(lostPages, 'page')} of rows, altered or removed in the store.`,
  ].filter((gap) => gap !== false);
}

function otherGaps({ erasedAccounts, erasedNotes, lostNotes }: AnnexContents): string[] {
  return [
    erasedAccounts > 0 && `Rows about ${counted(erasedAccounts, 'erased account')}.`,
    erasedNotes > 0 && `${counted(erasedNotes, 'erased note')}.`,
    lostNotes > 0 && `${counted(lostNotes, 'note')} that the vault has lost.`,
  ].filter((gap) => gap !== false);
}
