import type { ClauseReport, ClauseStatus, ComplianceReport } from '../check/report';
import type { Verification } from '../export/verification';
import type { WhatIfReport } from '../what-if/what-if';
import { counted, moment } from '../words';

// What the text and the HTML report both say.

const STATUS_WORDS: Record<ClauseStatus, string> = {
  kept: 'Kept',
  breached: 'Breached',
  'no-events': 'No events',
  'not-checkable': 'Not checkable',
};

/** The last two rows of a report are not clauses of the procedure. */
export function headingOf({ clause, title }: ClauseReport): string {
  return /^\d/.test(clause) ? `Clause ${clause}: ${title}` : title;
}

export function statusOf({ status, notCheckable }: ClauseReport): string {
  return status === 'kept' && notCheckable ? 'Kept, as far as shown' : STATUS_WORDS[status];
}

export function verdictOf({ verification, breaches, clauses }: ComplianceReport): string {
  if (!verification.intact)
    return 'The export does not verify, so its findings cannot be relied on.';
  if (breaches === 0) return 'No breach was found in the clauses that a log can show.';
  const breached = clauses.filter(({ status }) => status === 'breached').length;
  return `${counted(breaches, 'breach', 'breaches')} found, in ${counted(breached, 'clause')}.`;
}

export function integrityOf({ fault, checkpoint, events, key }: Verification): string {
  if (fault) return fault.message;
  const intact = `All ${counted(events, 'event')} are as the service signed them at ${moment(checkpoint?.signedAt ?? null)}.`;
  return key?.source === 'given'
    ? intact
    : `The ${counted(events, 'event')} match the signature, but only under the key inside the file. Give --public-key to prove where it came from.`;
}

export function changeOf({
  field,
  actual,
  other,
  replayed,
}: WhatIfReport['changes'][number]): string {
  const shown = (value: unknown): string =>
    value === null || value === undefined ? 'none' : JSON.stringify(value).slice(0, 60);
  const change = `${field}: ${shown(other)} instead of ${actual.map(shown).join(' or ')}`;
  return replayed ? change : `${change} (the log cannot show the effect)`;
}

export const WHAT_IF_LIMITS =
  'Each decision is tried on its own, with the history before it as it really was. A refused request leaves no event, so what the other policy would have newly allowed cannot be shown.';
