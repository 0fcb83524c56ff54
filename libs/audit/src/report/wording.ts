import type { Departure, PolicyVersionReport } from '../check/departures';
import type { LenientEvents } from '../check/leniency';
import type { ClauseReport, ClauseStatus, ComplianceReport } from '../check/report';
import type { Caveat } from '../check/statement';
import type { Verification } from '../export/verification';
import type { WhatIfReport } from '../what-if/what-if';
import { counted, moment } from '../words';

// This wording is shared by the text report and the HTML report.

/** Green, red, amber and grey. */
export type Tone = 'kept' | 'breached' | 'note' | 'neutral';

export interface Result {
  readonly words: string;
  readonly tone: Tone;
}

const RESULTS: Record<ClauseStatus, Result> = {
  kept: { words: 'Kept', tone: 'kept' },
  breached: { words: 'Breached', tone: 'breached' },
  departed: { words: 'Departure', tone: 'note' },
  'in-doubt': { words: 'In doubt', tone: 'note' },
  'mail-in-files': { words: 'Mail only went to files', tone: 'note' },
  'partly-checked': { words: 'Partly checked', tone: 'neutral' },
  unverified: { words: 'Unverified', tone: 'neutral' },
  'no-events': { words: 'No events', tone: 'neutral' },
  'not-checkable': { words: 'Not checkable', tone: 'neutral' },
};

/** The last rows of a report are not clauses of the procedure. */
export function headingOf({ clause, title }: ClauseReport): string {
  return /^\d/.test(clause) ? `Clause ${clause}: ${title}` : title;
}

export function resultOf({ status, notCheckable }: ClauseReport, { key }: Verification): Result {
  if (status !== 'kept') return RESULTS[status];
  if (key?.source !== 'given') return { words: 'Kept, if the file is genuine', tone: 'neutral' };
  return notCheckable ? { words: 'Kept, as far as shown', tone: 'kept' } : RESULTS.kept;
}

export interface Verdict {
  readonly tone: Tone;
  /** The most serious sentence comes first, and is the headline. */
  readonly sentences: readonly [string, ...string[]];
}

export function verdictOf(report: ComplianceReport): Verdict {
  const { verification, breaches, departures, clauses } = report;
  if (!verification.intact) {
    const headline = 'The export does not verify, so its findings cannot be relied on.';
    return { tone: 'breached', sentences: [headline] };
  }
  const total = (caveat: Caveat): number =>
    clauses.reduce((sum, { caveats }) => sum + caveats[caveat], 0);
  const breached = clauses.filter(({ status }) => status === 'breached').length;
  const [gravest, ...others] = [
    verification.key?.source !== 'given' &&
      'The origin of this export is unproven: anyone could have made it.',
    breaches > 0 &&
      `${counted(breaches, 'breach', 'breaches')} found, in ${counted(breached, 'clause')}.`,
    departures.length > 0 &&
      `The policy was weaker than the procedure: ${counted(departures.length, 'departure')}.`,
    total('doubt') > 0 && `${counted(total('doubt'), 'event')} may be part of a takeover.`,
  ].filter((each) => each !== false);

  const none = 'No breach was found in the clauses that a log can show.';
  const mail = [
    total('file') > 0 &&
      `${counted(total('file'), 'letter')} only went to files, and to no mail server.`,
    total('unknownTransport') > 0 &&
      `For ${counted(total('unknownTransport'), 'letter')} it is unknown whether a mail server or only a file took them.`,
  ].filter((each) => each !== false);
  if (gravest === undefined)
    return { tone: total('file') > 0 ? 'note' : 'kept', sentences: [none, ...mail] };
  return breaches > 0
    ? { tone: 'breached', sentences: [gravest, ...others, ...mail] }
    : { tone: 'note', sentences: [gravest, ...others, none, ...mail] };
}

export function integrityOf({ fault, checkpoint, events, key }: Verification): string {
  if (fault) return fault.message;
  const intact = `All ${counted(events, 'event')} are as the service signed them at ${moment(checkpoint?.signedAt ?? null)}.`;
  return key?.source === 'given'
    ? intact
    : `The ${counted(events, 'event')} match the signature, but only under the key inside the file. Give --public-key to prove where it came from.`;
}

function shown(value: unknown): string {
  if (value === null || value === undefined) return 'none';
  const characters = Array.from(JSON.stringify(value));
  return characters.slice(0, 60).join('') + (characters.length > 60 ? '...' : '');
}

function periodOf({ from, until }: Pick<Departure, 'from' | 'until'>): string {
  return `from ${moment(from)}${until === null ? ', and still in force' : ` to ${moment(until)}`}`;
}

export const DEPARTURES_EXPLAINED =
  'Clause 5c allows amendments, so these are no breaches. But while one stood, its clause was checked against the weaker value.';

export function departureOf(departure: Departure): string {
  const { clause, field, value, bound, procedure, version, by, lingers } = departure;
  return [
    `Clause ${clause}: ${field} ${shown(value)}, where the procedure has ${bound} ${procedure}.`,
    `Set by ${by} in version ${version}, ${periodOf(departure)}.`,
    ...(lingers ? ['Passwords from that time are still under it.'] : []),
  ].join(' ');
}

export interface LeniencySection {
  readonly heading: string;
  /** What the section lists, or that it has nothing to list. */
  readonly lead: string;
  readonly kinds: readonly LenientEvents[];
}

export function leniencyOf(report: ComplianceReport): LeniencySection[] {
  const { departures, allowedByDepartures, exemptions } = report;
  const allowed = {
    heading: 'What the weaker policy allowed',
    lead:
      allowedByDepartures.length > 0
        ? "These events kept the policy of their time, but not the procedure's own figures, or the log cannot tell."
        : 'No event made use of a departure.',
    kinds: allowedByDepartures,
  };
  const exempt = {
    heading: 'Exemptions',
    lead:
      exemptions.length > 0
        ? 'These are no breaches: the service sets a clause aside in these cases, under any policy.'
        : 'No exemption was used.',
    kinds: exemptions,
  };
  return departures.length > 0 ? [allowed, exempt] : [exempt];
}

export function kindOf({ clause, title, count }: LenientEvents): string {
  return `Clause ${clause}. ${title}: ${count.toLocaleString('en')}`;
}

export function versionOf(report: PolicyVersionReport): string {
  const { version, by, reachesExistingFrom } = report;
  const heading = `Version ${version}, by ${by}, ${periodOf(report)}`;
  if (version === 1) return heading;
  return reachesExistingFrom === null
    ? `${heading}; for new passwords only`
    : `${heading}; for existing passwords from ${moment(reachesExistingFrom)}`;
}

export function valuesOf({ version, changes }: PolicyVersionReport): string[] {
  if (changes.length === 0) return ['No value changed.'];
  return changes.map(
    ({ field, before, after }) =>
      `${field}: ${shown(after)}${version === 1 ? '' : ` (was ${shown(before)})`}`,
  );
}

export function changeOf(difference: WhatIfReport['changes'][number]): string {
  const { field, actual, other, replayed } = difference;
  const change = `${field}: ${shown(other)} instead of ${actual.map(shown).join(' or ')}`;
  return replayed ? change : `${change} (the log cannot show the effect)`;
}

export const WHAT_IF_LIMITS =
  'Each decision is tried on its own, with the history before it as it really was. A refused request leaves no event, so what the other policy would have newly allowed cannot be shown.';
