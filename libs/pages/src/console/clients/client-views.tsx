import {
  CreateClient,
  RevokeClient,
  SetClientAddressRanges,
  type CreatedClient,
} from '@passledger/commands';
import type { Page } from '@passledger/projections';
import type { ClientSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { PostForm, TextArea, TextField } from '../../components/forms';
import { Badge, Callout, Card, Facts, Secret, WithSecret } from '../../components/messages';
import { useVisit } from '../../visit';
import { RoleChoices } from '../accounts/staff-roles';
import { DayFilter, Filters } from '../components/filters';
import { IrreversibleAction } from '../components/irreversible-action';
import { OwnPassword } from '../components/own-password';
import { LastUsed, NextPage, Table } from '../components/table';
import type { Warned } from '../components/warnings';
import { Action, ConsolePage, useMay } from '../console-page';

const BACK = { path: '/console/clients', label: 'API clients' };

function KeyState({ revoked }: { revoked: boolean }): VNode {
  return revoked ? <Badge tone="bad">Revoked</Badge> : <Badge tone="good">Active</Badge>;
}

function rolesOf({ roles, system }: Pick<ClientSummary, 'roles' | 'system'>): string {
  return roles.join(', ') + (system ? `, limited to ${system}` : '');
}

function AddressRanges({ ranges }: { ranges?: readonly string[] | null }): VNode {
  return (
    <TextArea
      name="addressRanges"
      label="Address ranges (optional)"
      hint="Addresses or ranges such as 192.0.2.0/24, one a line. Leave empty for any address."
      value={ranges?.join('\n')}
    />
  );
}

export function ClientsPage({ items, next }: Page<ClientSummary>): VNode {
  const { href } = useVisit();
  return (
    <ConsolePage
      title="API clients"
      actions={
        <Action sends={CreateClient} path={`${BACK.path}/_new`} label="Create a client" main />
      }
    >
      <Card>
        <Filters path={BACK.path}>
          <DayFilter name="unusedSince" label="Unused since" />
        </Filters>
        <Table
          caption="API clients"
          columns={['Client', 'Key', 'Roles', 'May call from', 'Last used']}
          rows={items.map(({ id, name, revoked, roles, system, addressRanges, lastUsedAt }) => [
            <a href={href(`${BACK.path}/${id}`)}>{name}</a>,
            <KeyState revoked={revoked} />,
            rolesOf({ roles, system }),
            addressRanges?.join(', ') ?? 'Any address',
            <LastUsed at={lastUsedAt} />,
          ])}
        />
        <NextPage path={BACK.path} next={next} filters={['unusedSince']} />
      </Card>
    </ConsolePage>
  );
}

export function NewClientPage(): VNode {
  return (
    <ConsolePage title="Create an API client" back={BACK} narrow>
      <Card>
        <PostForm>
          <TextField
            name="name"
            label="Client name"
            hint="The log shows it beside everything that the client does."
            required
          />
          <RoleChoices held={[]} />
          <TextField
            name="system"
            label="Limit to a system (optional)"
            hint="For a client whose one role is subscriber. It then hears only of the accounts that have access to this system."
          />
          <AddressRanges />
          <OwnPassword />
          <button>Create the client</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

export function KeyPage({ client }: { client: CreatedClient }): VNode {
  return (
    <ConsolePage title={`The key of ${client.name}`} back={BACK} narrow>
      <WithSecret>
        <Callout tone="warning">
          Copy it before you leave this page. Only a digest is kept, so it cannot be shown again.
        </Callout>
      </WithSecret>
      {client.warnings.map(({ message }) => (
        <Callout tone="warning">{message}</Callout>
      ))}
      <Card>
        <Secret value={client.key} />
        <Facts
          facts={[
            ['Id', client.id],
            ['Roles', rolesOf(client)],
          ]}
        />
      </Card>
    </ConsolePage>
  );
}

export function ClientPage({
  id,
  name,
  roles,
  system,
  addressRanges,
  revoked,
  lastUsedAt,
  warnings,
}: ClientSummary & Warned): VNode {
  const may = useMay();
  const path = `${BACK.path}/${id}`;
  return (
    <ConsolePage title={name} back={BACK} narrow>
      <Card title="Client">
        <Facts
          facts={[
            ['Key', <KeyState revoked={revoked} />],
            ['Id', id],
            ['Roles', rolesOf({ roles, system })],
            ['May call from', addressRanges?.join(', ') ?? 'Any address'],
            ['Last used', <LastUsed at={lastUsedAt} />],
          ]}
        />
        {!revoked && may(SetClientAddressRanges) && (
          <PostForm action={`${path}/address-ranges`}>
            <AddressRanges ranges={addressRanges} />
            <button>Save the ranges</button>
          </PostForm>
        )}
      </Card>
      {!revoked && may(RevokeClient) && (
        <IrreversibleAction
          action={`${path}/revocation`}
          label="Revoke the client"
          effect="Its key stops working at once."
          warnings={warnings}
        />
      )}
    </ConsolePage>
  );
}
