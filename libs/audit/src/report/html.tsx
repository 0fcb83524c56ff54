import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import { checkExport, type CheckOptions } from '../check/check';
import type { Bytes } from '../export/lines';
import type { ComplianceReport } from '../check/report';
import { moment } from '../words';
import { Departures, PolicyVersions } from './policies';
import { ClauseTable, Findings, Leniency, WhatIfSection } from './sections';
import { STYLES } from './styles';
import { integrityOf, verdictOf } from './wording';

function Figures({ report }: { report: ComplianceReport }): JSX.Element {
  const figures = {
    Events: report.verification.events,
    Accounts: report.accounts,
    Checks: report.clauses.reduce((sum, { checked }) => sum + checked, 0),
    Breaches: report.breaches,
    Departures: report.departures.length,
    Notes: report.notes,
    Policies: report.policyVersions,
  };
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, count]) => (
        <div>
          <dt>{name}</dt>
          <dd>{count.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}

function Evidence({ verification }: ComplianceReport): JSX.Element {
  const { installationId, key, checkpoint } = verification;
  const facts = {
    Installation: installationId,
    'Key (SHA-256)': key?.fingerprint,
    'Digest of the log': checkpoint?.digest,
    Signed: checkpoint?.signedAt,
    Signature: checkpoint?.signature,
  };
  return (
    <section>
      <h2>Evidence</h2>
      <p>
        Anyone with the same export and the public key can repeat this report, with no access to the
        service: <code>passledger audit check FILE --public-key KEY --strict</code>
      </p>
      <dl class="evidence">
        {Object.entries(facts).map(
          ([name, value]) =>
            value && (
              <>
                <dt>{name}</dt>
                <dd>
                  <code>{value}</code>
                </dd>
              </>
            ),
        )}
      </dl>
    </section>
  );
}

function Page({ report }: { report: ComplianceReport }): JSX.Element {
  const { tone, sentences } = verdictOf(report);
  const [headline, ...more] = sentences;
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'"
        />
        <title>Password procedure: compliance report</title>
        <style dangerouslySetInnerHTML={{ __html: STYLES }} />
      </head>
      <body>
        <main>
          <p class="kicker">{report.organisation}</p>
          <h1>Password procedure: compliance report</h1>
          <p class="soft">
            {moment(report.from)} to {moment(report.to)}
          </p>
          <div class={`verdict ${tone}`}>
            <strong>{headline}</strong>
            {more.map((sentence) => (
              <p>{sentence}</p>
            ))}
            <p>{integrityOf(report.verification)}</p>
          </div>
          <Departures {...report} />
          <Figures report={report} />
          <Findings {...report} />
          <Leniency {...report} />
          <ClauseTable {...report} />
          <PolicyVersions {...report} />
          {report.whatIf && <WhatIfSection {...report.whatIf} />}
          <Evidence {...report} />
        </main>
      </body>
    </html>
  );
}

/** Renders the report as one HTML file, with no script and nothing to fetch. */
export function complianceHtml(report: ComplianceReport): string {
  return `<!doctype html>${render(<Page report={report} />)}`;
}

/** Checks an export, and returns the report together with its HTML. */
export async function compliancePage(
  bytes: Bytes,
  options: CheckOptions,
): Promise<{ report: ComplianceReport; html: string }> {
  const report = await checkExport(bytes, options);
  return { report, html: complianceHtml(report) };
}
