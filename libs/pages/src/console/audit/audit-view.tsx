import { departureOf, resultOf, verdictOf, type ComplianceReport } from '@passledger/audit';
import { ExportLog, GetPublicKey } from '@passledger/queries';
import type { VNode } from 'preact';
import { PostForm, TextField } from '../../components/forms';
import { Badge, Callout, Card, Facts, type Tone } from '../../components/messages';
import { When } from '../../components/when';
import { useVisit } from '../../visit';
import { StreamName, Table } from '../components/table';
import { Action, ConsolePage } from '../console-page';
import { figure } from '../labels';
import { AUDIT_LINKS } from '../sections';
import type { ReportStatus } from './report-maker';

const TONES: Record<ReturnType<typeof verdictOf>['tone'], Tone> = {
  kept: 'good',
  breached: 'bad',
  note: 'warning',
  neutral: 'info',
};
const BREACHES_SHOWN = 50;

export function AuditPage({
  fingerprint,
  status,
}: {
  fingerprint: string;
  status: ReportStatus;
}): VNode {
  return (
    <ConsolePage title="Export and report" related={AUDIT_LINKS}>
      <Callout tone="info">
        <h2>Only a check on your own machine is independent</h2>
        <p>
          The report on this page is the service’s word about itself. Download the export, and check
          it against a copy of the key that you have kept.
        </p>
      </Callout>
      <Card title="Check it yourself">
        <div class="actions">
          <PostForm action="/console/audit/export">
            <button>Download the export</button>
          </PostForm>
          <Action sends={GetPublicKey} path="/console/audit/key" label="Download the key" />
        </div>
        <Facts
          facts={[
            [
              'Then run',
              <code>
                passledger audit check passledger-audit.jsonl --public-key passledger.pem --strict
              </code>,
            ],
            ['Key (SHA-256)', <code>{fingerprint}</code>],
          ]}
        />
      </Card>
      <Card title="Notes and the access record">
        <p>
          The annex goes with your latest export or report, so download it straight after the
          export. It holds personal details, and making one is recorded. Leave the days empty for
          all that there is.
        </p>
        <PostForm action="/console/audit/annex">
          <div class="filters">
            <TextField name="from" label="First day" kind="date" />
            <TextField name="to" label="Last day" kind="date" />
            <button class="quiet">Download the annex</button>
          </div>
        </PostForm>
      </Card>
      <Card title="Compliance report">
        <Progress status={status} />
      </Card>
      {status.state === 'done' && <Findings {...status.report} />}
    </ConsolePage>
  );
}

function Progress({ status }: { status: ReportStatus }): VNode {
  const { href } = useVisit();
  if (status.state === 'running') {
    return (
      <p>
        The report is being made: {figure(status.events)} events so far.{' '}
        <a href={href('/console/audit')}>Look again</a>
      </p>
    );
  }
  return (
    <>
      {status.state === 'done' && <Verdict report={status.report} />}

      {status.state === 'failed' && (
        <Callout tone="bad">The report could not be made. The service’s log has the cause.</Callout>
      )}
      <div class="actions">
        <PostForm action="/console/audit/report">
          <button class="quiet">Make a new report</button>
        </PostForm>
        {status.state === 'done' && (
          <Action sends={ExportLog} path="/console/audit/report" label="Download the full report" />
        )}
      </div>
    </>
  );
}

function Verdict({ report }: { report: ComplianceReport }): VNode {
  const { tone, sentences } = verdictOf(report);
  const { events, fault } = report.verification;
  return (
    <>
      <p class="hint">
        {figure(events)} events, from <When at={report.from} /> to <When at={report.to} />. The
        service cannot vouch for its own key, so it claims no origin.
      </p>
      <Callout tone={TONES[tone]}>
        {[
          ...sentences,
          ...(fault ? [fault.message] : []),
          ...report.departures.map(departureOf),
        ].map((sentence) => (
          <p>{sentence}</p>
        ))}
      </Callout>
    </>
  );
}

function Findings({ clauses, verification, breaches }: ComplianceReport): VNode {
  const listed = clauses
    .flatMap(({ clause, statements }) =>
      statements.flatMap((each) => each.breaches.listed.map((remark) => ({ clause, ...remark }))),
    )
    .slice(0, BREACHES_SHOWN);
  return (
    <>
      {breaches > 0 && (
        <Card title={`Breaches: ${figure(listed.length)} of ${figure(breaches)}`}>
          <Table
            caption="Breaches"
            columns={['Clause', 'Time', 'About', 'Finding']}
            rows={listed.map(({ clause, event, detail }) => [
              clause,
              <When at={event.occurredAt} />,
              <StreamName stream={event.stream} />,
              <span class="sentence">{detail}</span>,
            ])}
          />
        </Card>
      )}
      <Card title="Clause by clause">
        <Table
          caption="Clauses"
          columns={['Clause', 'Subject', 'Result', 'Checks', 'Breaches', 'Notes']}
          rows={clauses.map((each) => {
            const { words, tone } = resultOf(each, verification);
            return [
              each.clause,
              each.title,
              <Badge tone={TONES[tone]}>{words}</Badge>,
              ...[each.checked, each.breaches, each.notes].map(figure),
            ];
          })}
        />
      </Card>
    </>
  );
}
