import type { JSX } from 'preact';
import type { Remarks } from '../check/remarks';
import type { ClauseReport, ComplianceReport } from '../check/report';
import type { Verification } from '../export/verification';
import type { WhatIfReport } from '../what-if/what-if';
import { counted, moment } from '../words';
import { changeOf, headingOf, kindOf, leniencyOf, resultOf, WHAT_IF_LIMITS } from './wording';

interface ClauseProps {
  readonly report: ClauseReport;
  readonly verification: Verification;
}

type Group = readonly [label: string, style: string, remarks: Remarks];

function RemarkTable({ groups }: { groups: readonly Group[] }): JSX.Element {
  const unlisted = groups.reduce((sum, [, , { count, listed }]) => sum + count - listed.length, 0);
  return (
    <>
      <table class="remarks">
        <thead>
          <tr>
            <th>Kind</th>
            <th class="figure">Line</th>
            <th>Event</th>
            <th>Finding</th>
          </tr>
        </thead>
        <tbody>
          {groups.map(([label, style, { listed }]) =>
            listed.map(({ event, detail }) => (
              <tr>
                <td>
                  <span class={`badge ${style}`}>{label}</span>
                </td>
                <td class="figure">{event.line}</td>
                <td>
                  {event.stream}
                  <small>{event.type}</small>
                  <small>{moment(event.occurredAt)}</small>
                </td>
                <td>{detail}</td>
              </tr>
            )),
          )}
        </tbody>
      </table>
      {unlisted > 0 && <p class="soft">And {unlisted.toLocaleString('en')} more, not listed.</p>}
    </>
  );
}

export function Findings({ clauses }: ComplianceReport): JSX.Element | null {
  const found = clauses.filter(({ breaches, notes }) => breaches + notes > 0);
  if (found.length === 0) return null;
  return (
    <section>
      <h2>Findings</h2>
      <p class="soft">
        A note is no breach, but may deserve a question. Lines are those of the export.
      </p>
      {found
        .toSorted((a, b) => Math.sign(b.breaches) - Math.sign(a.breaches))
        .map((report) => (
          <>
            <h3 id={`clause-${report.clause}`}>{headingOf(report)}</h3>
            {report.statements
              .filter(({ breaches, notes }) => breaches.count + notes.count > 0)
              .map(({ says, breaches, notes }) => (
                <>
                  <p>{says}</p>
                  <RemarkTable
                    groups={[
                      ['Breach', 'breached', breaches],
                      ['Note', 'note', notes],
                    ]}
                  />
                </>
              ))}
          </>
        ))}
    </section>
  );
}

export function Leniency(report: ComplianceReport): JSX.Element {
  return (
    <>
      {leniencyOf(report).map(({ heading, lead, kinds }) => (
        <section>
          <h2>{heading}</h2>
          <p class="soft">{lead}</p>
          {kinds.map((kind) => (
            <>
              <h3>{kindOf(kind)}</h3>
              <RemarkTable groups={[['Allowed', 'neutral', kind]]} />
            </>
          ))}
        </section>
      ))}
    </>
  );
}

function ClauseRow({ report, verification }: ClauseProps): JSX.Element {
  const { clause, title, checked, breaches, notes, notCheckable, statements } = report;
  const { words, tone } = resultOf(report, verification);
  const figure = (count: number): string =>
    statements.length === 0 ? '–' : count.toLocaleString('en');
  return (
    <tr>
      <td>{clause}</td>
      <td>
        <b>{title}</b>
        {statements.length > 0 && (
          <ul>
            {statements.map(({ says }) => (
              <li>{says}</li>
            ))}
          </ul>
        )}
        {notCheckable && (
          <small>
            {statements.length > 0 && <i>Beyond the log: </i>}
            {notCheckable}
          </small>
        )}
      </td>
      <td class="figure">{figure(checked)}</td>
      <td class="figure">
        {breaches > 0 ? <a href={`#clause-${clause}`}>{figure(breaches)}</a> : figure(0)}
      </td>
      <td>
        <span class={`badge ${tone}`}>{words}</span>{' '}
        {notes > 0 && (
          <a class="badge note" href={`#clause-${clause}`}>
            {counted(notes, 'note')}
          </a>
        )}
      </td>
    </tr>
  );
}

export function ClauseTable({ clauses, verification }: ComplianceReport): JSX.Element {
  return (
    <section>
      <h2>Clause by clause</h2>
      <p class="soft">
        Each transition was held against the policy in force at its time. The log holds no secrets,
        so some clauses cannot be checked from it; they are not counted as kept.
      </p>
      <table>
        <thead>
          <tr>
            <th>Clause</th>
            <th>What was checked</th>
            <th class="figure">Checked</th>
            <th class="figure">Breaches</th>
            <th>Result</th>
          </tr>
        </thead>
        <tbody>
          {clauses.map((report) => (
            <ClauseRow report={report} verification={verification} />
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function WhatIfSection({ changes, differences }: WhatIfReport): JSX.Element {
  return (
    <section>
      <h2>Under the other policy</h2>
      {changes.length === 0 ? (
        <p>It is the same as the real one.</p>
      ) : (
        <ul>
          {changes.map((change) => (
            <li>{changeOf(change)}</li>
          ))}
        </ul>
      )}
      <p class="soft">{WHAT_IF_LIMITS}</p>
      {differences.map((each) => (
        <>
          <h3>
            {each.title}: {each.count.toLocaleString('en')}
          </h3>
          {each.count > 0 && <RemarkTable groups={[['What if', 'neutral', each]]} />}
        </>
      ))}
    </section>
  );
}
