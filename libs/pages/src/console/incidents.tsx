import { Controller } from '@nestjs/common';
import {
  ReinstateAccess,
  ReportCompromises,
  SuspendAccess,
  type CompromiseOutcome,
} from '@passledger/commands';
import {
  Caller,
  CompromisesBody,
  ReinstatementBody,
  SuspensionBody,
  validated,
  type Form,
} from '@passledger/http';
import { GetAccount } from '@passledger/projections';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Checkbox, PostForm, TextArea, TextField } from '../components/forms';
import { Badge, Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { accountNameIn } from './account-name';
import { Action, ConsolePage } from './console-page';
import { AccountLink, Table } from './table';

const BACK = { path: '/console/incidents', label: 'incidents' };

const INCIDENTS = {
  compromise: {
    title: 'Report a compromise',
    about:
      'The passwords stop opening systems, and sessions end. The owners, their supervisors and the security mailbox are told.',
    sends: ReportCompromises,
  },
  suspension: {
    title: 'Suspend access',
    about: 'Stops an account wholly, or on named systems. No reset or change of password lifts it.',
    sends: SuspendAccess,
  },
  reinstatement: {
    title: 'Reinstate access',
    about: 'Lifts every suspension of an account, or those from named systems.',
    sends: ReinstateAccess,
  },
};

/** Clauses 5b and 9. The security role cannot read accounts, so these forms ask for the name. */
@Controller('console/incidents')
export class IncidentPages {
  @PageRoute('GET', '', ReportCompromises)
  show(): Answer {
    return { view: <IncidentsPage /> };
  }

  @PageRoute('GET', 'suspension', SuspendAccess)
  showSuspension(): Answer {
    return { view: <AccessPage kind="suspension" /> };
  }

  @PageRoute('POST', 'suspension', SuspendAccess)
  suspend(@Caller() caller: Caller, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const accountName = accountNameIn(form);
      const { reason, systems } = validated(SuspensionBody, scopeIn(form));
      await caller.send(SuspendAccess, { accountName, reason, systems });
      return done(caller, accountName, 'suspended');
    };
    return attempt(act, () => this.showSuspension());
  }

  @PageRoute('GET', 'reinstatement', ReinstateAccess)
  showReinstatement(): Answer {
    return { view: <AccessPage kind="reinstatement" /> };
  }

  @PageRoute('POST', 'reinstatement', ReinstateAccess)
  reinstate(@Caller() caller: Caller, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const accountName = accountNameIn(form);
      const { reason, systems } = validated(ReinstatementBody, scopeIn(form));
      await caller.send(ReinstateAccess, { accountName, reason, systems });
      return done(caller, accountName, 'reinstated');
    };
    return attempt(act, () => this.showReinstatement());
  }

  @PageRoute('GET', 'compromise', ReportCompromises)
  showCompromise(): Answer {
    return { view: <CompromisePage /> };
  }

  @PageRoute('POST', 'compromise', ReportCompromises)
  report(@Caller() caller: Caller, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CompromisesBody, {
        accountNames: form.list('accountNames'),
        reason: form.text('reason'),
        revoke: form.has('revoke'),
      });
      return {
        view: <OutcomesPage outcomes={await caller.send(ReportCompromises, body)} />,
      };
    };
    return attempt(act, () => this.showCompromise());
  }
}

function scopeIn(form: Form): object {
  return { reason: form.text('reason'), systems: form.list('systems') };
}

function done(caller: Caller, accountName: string, notice: string): Answer {
  const path = caller.may(GetAccount) ? `/console/accounts/${accountName}` : BACK.path;
  return { redirect: `${path}?notice=${notice}` };
}

function IncidentsPage(): VNode {
  return (
    <ConsolePage title="Incidents">
      <div class="columns">
        {Object.entries(INCIDENTS).map(([kind, { title, about, sends }]) => (
          <Card title={title}>
            <p>{about}</p>
            <Action sends={sends} path={`${BACK.path}/${kind}`} label={title} />
          </Card>
        ))}
      </div>
    </ConsolePage>
  );
}

function IncidentForm({
  kind,
  children,
}: {
  kind: keyof typeof INCIDENTS;
  children: ComponentChildren;
}): VNode {
  const { title, about } = INCIDENTS[kind];
  return (
    <ConsolePage title={title} back={BACK} narrow>
      <Card>
        <p>{about}</p>
        <PostForm>
          {children}
          <TextArea
            name="reason"
            label={kind === 'reinstatement' ? 'Reason (optional)' : 'Reason'}
            hint="Auditors and the security team can read it."
          />
          <button class={kind === 'reinstatement' ? undefined : 'danger'}>{title}</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

function AccessPage({ kind }: { kind: 'suspension' | 'reinstatement' }): VNode {
  return (
    <IncidentForm kind={kind}>
      <TextField
        name="accountName"
        label="Account name"
        value={useVisit().query.text('account')}
        required
      />
      <TextField
        name="systems"
        label="Systems (optional)"
        hint="Names with commas between. Leave empty for all access."
      />
    </IncidentForm>
  );
}

function CompromisePage(): VNode {
  return (
    <IncidentForm kind="compromise">
      <TextArea
        name="accountNames"
        label="Account names"
        hint="One or many, up to 1,000, on separate lines or with commas between."
        value={useVisit().query.text('account')}
        required
      />
      <Checkbox
        name="revoke"
        label="Revoke the passwords"
        hint="They no longer open even the portal, so only an assisted reset helps."
      />
    </IncidentForm>
  );
}

function OutcomesPage({ outcomes }: { outcomes: readonly CompromiseOutcome[] }): VNode {
  return (
    <ConsolePage title="Outcome of the report" back={BACK} narrow>
      <Card>
        <Table
          caption="Outcome for each account"
          columns={['Account', 'Outcome']}
          rows={outcomes.map(({ accountName, outcome }) =>
            outcome === 'reported'
              ? [<AccountLink name={accountName} />, <Badge tone="good">Reported</Badge>]
              : [accountName, <Badge tone="bad">Not reported: {outcome.replace('-', ' ')}</Badge>],
          )}
        />
      </Card>
    </ConsolePage>
  );
}
