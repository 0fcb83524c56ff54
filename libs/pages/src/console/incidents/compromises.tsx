import { Controller } from '@nestjs/common';
import { ReportCompromises, type CompromiseOutcome } from '@passledger/commands';
import type { KeyMade } from '@passledger/domain';
import { Caller, CompromiseBody, Form, invalid, validated } from '@passledger/http';
import { GetClient, ResolveAccounts, type ResolvedLine } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../../answer';
import { Browser } from '../../browser';
import { Checkbox, TextArea } from '../../components/forms';
import { Callout, Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { lastAdministratorAmong } from '../accounts/last-administrator';
import { AccountLink, Table } from '../components/table';
import { afterWarnings, type Warned } from '../components/warnings';
import { ConsolePage, useMay } from '../console-page';
import { FACTORS, figure } from '../labels';
import { accountPath } from '../sections';
import { IncidentForm, INCIDENTS_LINK } from './incidents';

const OUTCOMES: Record<
  Exclude<ResolvedLine['outcome'] | CompromiseOutcome['outcome'], 'found' | 'reported'>,
  string
> = {
  malformed: 'neither an account name nor an address',
  'not-found': 'not found',
  ambiguous: 'several accounts have this address',
  closed: 'erased',
  damaged: 'its record is damaged',
  failed: 'the service failed, try again',
};

const IN_A_NAME =
  'an account has this name, but here it reads as part of the name beside an address. If you meant the account, report it by itself';

/** Reports compromised passwords (clause 9), many at once after a phishing wave. */
@Controller('console/incidents/compromise')
export class CompromiseReportPages {
  constructor(private readonly browser: Browser) {}

  @PageRoute('GET', '', ReportCompromises)
  show(): Answer {
    return { view: <CompromisePage /> };
  }

  @PageRoute('POST', '', ReportCompromises)
  report(@Call() { caller, form, reply }: Call): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => ({ view: <CompromisePage warnings={warnings} /> }),
      async () => {
        const entries = await resolvePasted(caller, form, 'accountNames');
        const report = validated(CompromiseBody, {
          reason: form.text('reason'),
          revoke: form.has('revoke'),
        });
        const accountNames = entries.flatMap(({ accountName }) => accountName ?? []);
        const act = async (): Promise<Answer> => {
          const outcomes = await caller.send(ReportCompromises, { ...report, accountNames });
          // The reporter's own account may be among them.
          for (const outcome of outcomes) this.browser.keepMarks(reply, outcome);
          return { view: <OutcomesPage entries={entries} outcomes={outcomes} /> };
        };
        return {
          warnings: await lastAdministratorAmong(caller, report.revoke ? accountNames : []),
          act,
        };
      },
    );
  }
}

/** Each entry keeps the number of the line that it was pasted on. */
async function resolvePasted(caller: Caller, form: Form, field: string): Promise<ResolvedLine[]> {
  const lines = form.exact(field).split(/\r\n?|\n/);
  const entries = await caller.send(ResolveAccounts, { lines, split: true });
  if (entries.length === 0) throw invalid('Give an account name or address.', field);
  return entries;
}

function CompromisePage({ warnings }: Warned): VNode {
  return (
    <IncidentForm kind="compromise" warnings={warnings}>
      <TextArea
        name="accountNames"
        label="Account names or mail addresses"
        hint="Up to 1,000, on separate lines or with commas, tabs or spaces between. A bad one stops no other."
        value={useVisit().query.text('account')}
        rows={5}
        required
      />
      <Checkbox
        name="revoke"
        label="Revoke the passwords"
        hint="They no longer open even the portal, so only an assisted reset helps. Second factors that were added lately are removed."
      />
    </IncidentForm>
  );
}

function OutcomesPage({
  entries,
  outcomes,
}: {
  entries: readonly ResolvedLine[];
  outcomes: readonly CompromiseOutcome[];
}): VNode {
  const byName = new Map(outcomes.map((each) => [each.accountName, each]));
  const failures = entries.flatMap(({ line, text, accountName, outcome: lookUp }) => {
    const outcome = byName.get(accountName ?? '')?.outcome ?? lookUp;
    if (outcome === 'found' || outcome === 'reported') return [];
    const isInName = outcome === 'ambiguous' && !text.includes('@');
    return `Line ${line}, “${text}”: ${isInName ? IN_A_NAME : OUTCOMES[outcome]}.`;
  });
  const reported = outcomes.filter(({ outcome }) => outcome === 'reported');
  return (
    <ConsolePage title="Outcome of the report" back={INCIDENTS_LINK}>
      {failures.length > 0 && (
        <Callout tone="bad">
          <h2>Not reported: {figure(failures.length)}</h2>
          {failures.map((failure) => (
            <p>{failure}</p>
          ))}
        </Callout>
      )}
      <Card title={`Reported: ${figure(reported.length)}`}>
        <Table
          caption="Reported accounts"
          columns={[
            'Account',
            'Pasted as',
            'Keys that they made',
            'Second factors added lately',
            'Password',
          ]}
          empty="No account was reported."
          rows={reported.map(({ accountName, keysMade = [], lateFactors = [] }) => [
            <AccountLink name={accountName} />,
            entries
              .filter((entry) => entry.accountName === accountName)
              .map(({ text }) => <div>{text}</div>),
            keysMade.length > 0 ? keysMade.map((key) => <Key {...key} />) : 'None',
            lateFactors.map((kind) => FACTORS[kind]).join(', ') || 'None',
            <UsesLink accountName={accountName} />,
          ])}
        />
        {reported.some(({ keysMade }) => keysMade) && (
          <p class="hint">The keys still work. An administrator can revoke them.</p>
        )}
      </Card>
    </ConsolePage>
  );
}

function Key({ client, name }: KeyMade): VNode {
  const { href } = useVisit();
  return (
    <div>
      {useMay()(GetClient) ? (
        <a href={href(`/console/clients/${client}`)}>{name}</a>
      ) : (
        `${name} (${client})`
      )}
    </div>
  );
}

function UsesLink({ accountName }: { accountName: string }): VNode {
  return (
    <a href={useVisit().href(`${accountPath(accountName)}/password-uses`)}>
      Where it was used<span class="unseen"> ({accountName})</span>
    </a>
  );
}
