import { ChangeSystemOwner, RegisterSystem, SetSystemRequirements } from '@passledger/commands';
import { mayManage, type Requirements, type SystemOwner } from '@passledger/domain';
import type { Page } from '@passledger/projections';
import type { SystemSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { PostForm, Select, TextField } from '../../components/forms';
import { Card, Facts } from '../../components/messages';
import { When } from '../../components/when';
import { requirementsText } from '../../texts';
import { useVisit } from '../../visit';
import { AddAccount, RemoveAccount } from '../components/members';
import { AccountLink, NextPage, Table } from '../components/table';
import { Warnings, type Warned } from '../components/warnings';
import { Action, ConsolePage, useMay } from '../console-page';

const BACK = { path: '/console/systems', label: 'systems' };
const AS_POLICY = 'Those of the policy';

function Owner({ kind, name }: SystemOwner): VNode {
  return kind === 'person' ? <AccountLink name={name} /> : <>The API client {name}</>;
}

export function SystemsPage({ items, next }: Page<SystemSummary>): VNode {
  const { t, href } = useVisit();
  return (
    <ConsolePage
      title="Systems"
      actions={
        <Action sends={RegisterSystem} path={`${BACK.path}/_new`} label="Register a system" main />
      }
    >
      <Card>
        <Table
          caption="Systems"
          columns={['System', 'Owner', 'Requirements']}
          empty={
            next
              ? 'None of these systems is yours. There are more on the next page.'
              : 'There is no system for you to see.'
          }
          rows={items.map(({ name, owner, requirements }) => [
            <a href={href(`${BACK.path}/${name}`)}>{name}</a>,
            <Owner {...owner} />,
            requirementsText(requirements, t) || AS_POLICY,
          ])}
        />
        <NextPage path={BACK.path} next={next} />
      </Card>
    </ConsolePage>
  );
}

export function NewSystemPage(): VNode {
  return (
    <ConsolePage title="Register a system" back={BACK} narrow>
      <Card>
        <PostForm>
          <TextField
            name="name"
            label="System name"
            hint="The name that it gives when it verifies a password."
            required
          />
          <OwnerFields />
          <RequirementFields />
          <button>Register the system</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

export function SystemPage({
  system,
  accounts,
  warnings,
}: Warned & { system: SystemSummary; accounts: Page<{ accountName: string }> }): VNode {
  const { t, session } = useVisit();
  const may = useMay();
  const { name, owner, requirements, requirementsSetAt } = system;
  const path = `${BACK.path}/${name}`;
  const manages =
    session !== undefined &&
    may(SetSystemRequirements) &&
    mayManage(session.actor, { ...system, status: 'registered' });
  return (
    <ConsolePage title={name} back={BACK}>
      <div class="columns">
        <div>
          <Card title="System">
            <Facts
              facts={[
                ['Owner', <Owner {...owner} />],
                ['Requirements', requirementsText(requirements, t) || AS_POLICY],
                ['Set', <When at={requirementsSetAt} />],
              ]}
            />
            {manages && (
              <PostForm action={`${path}/requirements`}>
                <RequirementFields {...requirements} />
                {warnings?.length ? (
                  <Warnings warnings={warnings} />
                ) : (
                  <p class="hint">
                    If a change would shut anyone out, you are told how many first.
                  </p>
                )}
                <button>Save the requirements</button>
              </PostForm>
            )}
          </Card>
          {may(ChangeSystemOwner) && (
            <Card title="Give it to another owner">
              <PostForm action={`${path}/owner`}>
                <OwnerFields />
                <button>Change the owner</button>
              </PostForm>
            </Card>
          )}
        </div>
        <div>
          <Card title="Accounts with access">
            {manages && <AddAccount action={`${path}/grant`} label="Grant access" />}
            <Table
              caption="Accounts with access"
              columns={['Account', manages && 'Action']}
              empty="No account has access yet."
              rows={accounts.items.map(({ accountName }) => [
                <AccountLink name={accountName} />,
                <RemoveAccount
                  action={`${path}/withdrawal`}
                  label="Withdraw"
                  accountName={accountName}
                />,
              ])}
            />
            <NextPage path={path} next={accounts.next} />
          </Card>
        </div>
      </div>
    </ConsolePage>
  );
}

function OwnerFields(): VNode {
  return (
    <>
      <Select
        name="owner.kind"
        label="Kind of owner"
        options={{ person: 'A person', client: 'An API client' }}
      />
      <TextField
        name="owner.name"
        label="Owner"
        hint="An account name, or the id of a client. It needs the system-owner role to manage the system."
        required
      />
    </>
  );
}

function RequirementFields({
  minLength,
  minGroups,
  maxAgeDays,
  secondFactor,
}: Requirements): VNode {
  return (
    <>
      <p class="hint">
        A system may ask more than the policy, never less. Leave a field empty to follow the policy.
      </p>
      <div class="filters">
        <TextField name="minLength" label="Minimum length" kind="number" value={minLength} />
        <TextField name="minGroups" label="Character groups" kind="number" value={minGroups} />
        <TextField name="maxAgeDays" label="Lifetime in days" kind="number" value={maxAgeDays} />
      </div>
      <Select
        name="secondFactor"
        label="Second factor"
        value={secondFactor ? 'needed' : ''}
        options={{ '': 'Not needed', needed: 'A code with each verification' }}
      />
    </>
  );
}
