import { Controller } from '@nestjs/common';
import { ReinstateAccess, ReportCompromises, SuspendAccess } from '@passledger/commands';
import {
  Caller,
  invalid,
  ReinstatementBody,
  SuspensionBody,
  validated,
  type Form,
} from '@passledger/http';
import { ListAccounts, PreviewSuspension, ResolveAccounts } from '@passledger/queries';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../../answer';
import { PostForm, TextArea, TextField } from '../../components/forms';
import { Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { lastAdministratorAmong } from '../accounts/last-administrator';
import { afterWarnings, Warnings, type Warned } from '../components/warnings';
import { Action, ConsolePage } from '../console-page';
import { toAccount } from '../notices';

export const INCIDENTS_LINK = { path: '/console/incidents', label: 'incidents' };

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

const LISTS = { compromised: 'Compromised accounts', suspended: 'Suspended accounts' };

/** Suspends and reinstates access (clause 5b). */
@Controller('console/incidents')
export class IncidentPages {
  @PageRoute('GET', '', ReportCompromises)
  show(): Answer {
    return { view: <IncidentsPage /> };
  }

  @PageRoute('GET', 'suspension', SuspendAccess)
  showSuspension(): Answer {
    return { view: <SuspensionPage kind="suspension" /> };
  }

  @PageRoute('POST', 'suspension', SuspendAccess)
  suspend(@Call() { caller, form }: Call): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => ({ view: <SuspensionPage kind="suspension" warnings={warnings} /> }),
      async () => {
        const accountName = await accountIn(caller, form);
        const { reason, systems } = validated(SuspensionBody, scopeIn(form));
        const act = async (): Promise<Answer> => {
          await caller.send(SuspendAccess, { accountName, reason, systems });
          return toAccount(accountName, 'suspended');
        };
        const warnings = await (systems
          ? unregistered(caller, systems)
          : lastAdministratorAmong(caller, [accountName]));
        return { warnings, act };
      },
    );
  }

  @PageRoute('GET', 'reinstatement', ReinstateAccess)
  showReinstatement(): Answer {
    return { view: <SuspensionPage kind="reinstatement" /> };
  }

  @PageRoute('POST', 'reinstatement', ReinstateAccess)
  reinstate(@Call() { caller, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const accountName = await accountIn(caller, form);
      const { reason, systems } = validated(ReinstatementBody, scopeIn(form));
      const { lifted } = await caller.send(ReinstateAccess, { accountName, reason, systems });
      return toAccount(accountName, lifted ? 'reinstated' : 'not-suspended');
    };
    return attempt(act, () => this.showReinstatement());
  }
}

function scopeIn(form: Form): object {
  return { reason: form.text('reason'), systems: form.list('systems') };
}

async function accountIn(caller: Caller, form: Form): Promise<string> {
  const [found] = await caller.send(ResolveAccounts, { lines: [form.exact('accountName')] });
  if (found?.accountName) return found.accountName;
  const detail =
    found?.outcome === 'ambiguous'
      ? 'Several accounts have this address. Give the account name.'
      : 'No account has this name or address.';
  throw invalid(detail, 'accountName');
}

async function unregistered(caller: Caller, systems: readonly string[]): Promise<string[]> {
  const { unregisteredSystems } = await caller.send(PreviewSuspension, { systems });
  return unregisteredSystems.map(
    (name) =>
      `No system is registered as “${name}”. Check the spelling: this blocks only a system that gives exactly that name.`,
  );
}

function IncidentsPage(): VNode {
  return (
    <ConsolePage
      title="Incidents"
      actions={Object.entries(LISTS).map(([only, label]) => (
        <Action
          sends={ListAccounts}
          path={withQuery('/console/accounts', { only })}
          label={label}
        />
      ))}
    >
      <div class="columns">
        {Object.entries(INCIDENTS).map(([kind, { title, about, sends }]) => (
          <Card title={title}>
            <p>{about}</p>
            <Action sends={sends} path={`${INCIDENTS_LINK.path}/${kind}`} label={title} />
          </Card>
        ))}
      </div>
    </ConsolePage>
  );
}

export function IncidentForm({
  kind,
  warnings,
  children,
}: Warned & {
  kind: keyof typeof INCIDENTS;
  children: ComponentChildren;
}): VNode {
  const { title, about } = INCIDENTS[kind];
  return (
    <ConsolePage title={title} back={INCIDENTS_LINK} narrow>
      <Card>
        <p>{about}</p>
        <PostForm>
          {children}
          <TextArea
            name="reason"
            label={kind === 'reinstatement' ? 'Reason (optional)' : 'Reason'}
            hint="Auditors and the security team can read it."
          />
          <Warnings warnings={warnings} />
          <button class={kind === 'reinstatement' ? undefined : 'danger'}>{title}</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

function SuspensionPage({
  kind,
  warnings,
}: Warned & { kind: 'suspension' | 'reinstatement' }): VNode {
  return (
    <IncidentForm kind={kind} warnings={warnings}>
      <TextField
        name="accountName"
        label="Account name or mail address"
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
