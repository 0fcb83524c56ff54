import type { AccountView } from '@passledger/domain';
import type { Remarks } from '../check/remarks';
import type { ClauseReport, ComplianceReport } from '../check/report';
import type { Verification } from '../export/verification';
import type { TimelineEntry } from '../timeline/timeline';
import type { WhatIfReport } from '../what-if/what-if';
import { counted, moment } from '../words';
import {
  changeOf,
  departureOf,
  DEPARTURES_EXPLAINED,
  headingOf,
  integrityOf,
  kindOf,
  leniencyOf,
  resultOf,
  valuesOf,
  verdictOf,
  versionOf,
  WHAT_IF_LIMITS,
  type LeniencySection,
} from './wording';

// The lines quote the export, so whoever prints them must keep control characters from the terminal.

export function verificationText(verification: Verification): string[] {
  const { intact, since, key, laterKeys = [], installationId } = verification;
  if (!intact) return [`NOT INTACT. ${integrityOf(verification)}`];
  return [
    `Intact. ${integrityOf(verification)}`,
    ...(since
      ? [
          `The log has only grown since ${moment(since.signedAt)}, when it had ${counted(since.count, 'event')}.`,
        ]
      : []),
    `Installation  ${installationId}`,
    `Key           ${key?.fingerprint ?? ''}`,
    ...laterKeys.map((fingerprint) => `Replaced by   ${fingerprint}`),
    ...(laterKeys.length > 0
      ? ['Whoever stole a replaced key could forge this. Confirm the last key, and keep it.']
      : []),
  ];
}

function remarkLines(label: string, { count, listed }: Remarks): string[] {
  const lines = listed.map(
    ({ event, detail }) =>
      `  ${label}line ${event.line}, ${event.stream}, ${event.type}, ${moment(event.occurredAt)}: ${detail}`,
  );
  if (count <= listed.length) return lines;
  const unlisted = (count - listed.length).toLocaleString('en');
  return [...lines, `  and ${unlisted} more (raise --limit to list them)`];
}

function row(cells: readonly [string, string, string, string, string]): string {
  const [clause, title, checked, breaches, status] = cells;
  return `${clause.padEnd(10)}${title.padEnd(42)}${checked.padStart(10)}${breaches.padStart(10)}  ${status}`;
}

function clauseRow(report: ClauseReport, verification: Verification): string {
  const figure = (count: number): string =>
    report.statements.length === 0 ? '-' : count.toLocaleString('en');
  const notes = report.notes > 0 ? ` (${counted(report.notes, 'note')})` : '';
  return row([
    report.clause,
    report.title,
    figure(report.checked),
    figure(report.breaches),
    resultOf(report, verification).words + notes,
  ]);
}

function findingLines(report: ClauseReport): string[] {
  return report.statements
    .filter(({ breaches, notes }) => breaches.count + notes.count > 0)
    .flatMap(({ says, breaches, notes }) => [
      '',
      `${headingOf(report)}. ${says}`,
      ...remarkLines('BREACH ', breaches),
      ...remarkLines('note ', notes),
    ]);
}

function departureLines(departures: ComplianceReport['departures']): string[] {
  if (departures.length === 0) return [];
  return [
    '',
    `Departures from the procedure. ${DEPARTURES_EXPLAINED}`,
    ...departures.map((each) => `  ${departureOf(each)}`),
  ];
}

function leniencyLines({ heading, lead, kinds }: LeniencySection): string[] {
  return ['', heading, lead, ...kinds.flatMap((kind) => [kindOf(kind), ...remarkLines('', kind)])];
}

function whatIfLines({ changes, differences }: WhatIfReport): string[] {
  return [
    '',
    'Under the other policy',
    ...(changes.length > 0
      ? changes.map((change) => `  ${changeOf(change)}`)
      : ['  It is the same as the real one.']),
    ...differences.flatMap((each) => [
      '',
      `${each.title}: ${each.count.toLocaleString('en')}`,
      ...remarkLines('', each),
    ]),
    '',
    WHAT_IF_LIMITS,
  ];
}

export function complianceText(report: ComplianceReport): string[] {
  const { clauses, departures, policies, verification, whatIf } = report;
  const { sentences } = verdictOf(report);
  return [
    ...sentences,
    ...departureLines(departures),
    '',
    `${counted(verification.events, 'event')} of ${counted(report.accounts, 'account')}, from ${moment(report.from)} to ${moment(report.to)}`,
    integrityOf(verification),
    '',
    row(['Clause', '', 'Checked', 'Breaches', 'Result']),
    ...clauses.map((clause) => clauseRow(clause, verification)),
    '',
    'Policy versions',
    ...policies.flatMap((each) => [versionOf(each), ...valuesOf(each).map((line) => `  ${line}`)]),
    '',
    'What the log cannot show',
    ...clauses.flatMap(({ clause, notCheckable }) =>
      notCheckable ? [`${clause.padEnd(10)}${notCheckable}`] : [],
    ),
    ...clauses.flatMap(findingLines),
    ...leniencyOf(report).flatMap(leniencyLines),
    ...(whatIf ? whatIfLines(whatIf) : []),
    '',
    // The verdict is repeated, because a terminal shows only the end of a long report.
    sentences.join(' '),
  ];
}

function stateText({ erased, suspended, suspendedSystems, locked, password }: AccountView): string {
  if (erased) return 'erased';
  return [
    `password ${password.state}`,
    ...(locked ? ['locked'] : []),
    ...(suspended ? ['suspended'] : suspendedSystems.map((name) => `suspended from ${name}`)),
  ].join(', ');
}

export function timelineText(entries: readonly TimelineEntry[]): string[] {
  return entries.map(
    ({ occurredAt, text, state }) => `${moment(occurredAt)}  ${text}  [${stateText(state)}]`,
  );
}
