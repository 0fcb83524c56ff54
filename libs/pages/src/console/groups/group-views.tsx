import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  RemoveGroupMember,
  ReplaceGroupPassword,
} from '@passledger/commands';
import type { Page } from '@passledger/projections';
import type { GroupSummary } from '@passledger/queries';
import type { VNode } from 'preact';
import { PostForm, TextArea, TextField } from '../../components/forms';
import { Badge, Card, Facts } from '../../components/messages';
import { When } from '../../components/when';
import { useVisit } from '../../visit';
import { IrreversibleAction } from '../components/irreversible-action';
import { AddAccount, RemoveAccount } from '../components/members';
import { AccountLink, NextPage, Table } from '../components/table';
import { Action, ConsolePage, useMay } from '../console-page';

const BACK = { path: '/console/groups', label: 'groups' };

export function GroupsPage({ items, next }: Page<GroupSummary>): VNode {
  const { href } = useVisit();
  return (
    <ConsolePage
      title="Groups"
      actions={
        <Action sends={CreateGroup} path={`${BACK.path}/_new`} label="Create a group" main />
      }
    >
      <Card>
        <Table
          caption="Groups"
          columns={['Group', 'Members', 'Have collected', 'Password expires']}
          empty="No group shares a password."
          rows={items.map(({ name, members, password }) => [
            <a href={href(`${BACK.path}/${name}`)}>{name}</a>,
            members.length,
            members.filter(({ collected }) => collected).length,
            <When at={password.expiresAt} />,
          ])}
        />
        <NextPage path={BACK.path} next={next} />
      </Card>
    </ConsolePage>
  );
}

export function NewGroupPage(): VNode {
  return (
    <ConsolePage title="Create a group" back={BACK} narrow>
      <Card>
        <p>
          Shared passwords are discouraged. This one is generated, and each member collects their
          own copy in the portal.
        </p>
        <PostForm>
          <TextField name="name" label="Group name" required />
          <TextArea
            name="justification"
            label="Justification"
            hint="Why is there no alternative to a shared password?"
            required
          />
          <TextArea
            name="members"
            label="Members (optional)"
            hint="Account names, on separate lines or with commas between."
          />
          <button>Create the group</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

export function GroupPage({ name, justification, members, password }: GroupSummary): VNode {
  const may = useMay();
  const path = `${BACK.path}/${name}`;
  const removes = may(RemoveGroupMember);
  return (
    <ConsolePage title={name} back={BACK}>
      <div class="columns">
        <div>
          <Card title="Group">
            <Facts
              facts={[
                ['Justification', <span class="as-typed">{justification}</span>],
                password.setAt !== null && ['Password set', <When at={password.setAt} />],
                password.expiresAt !== null && ['Expires', <When at={password.expiresAt} />],
              ]}
            />
            {may(ReplaceGroupPassword) && (
              <PostForm action={`${path}/password`}>
                <button class="quiet">Replace the password now</button>
              </PostForm>
            )}
          </Card>
          {may(CloseGroup) && (
            <IrreversibleAction
              action={`${path}/closure`}
              label="Close the group"
              effect="Its password is destroyed, and its name cannot be used again."
            />
          )}
        </div>
        <div>
          <Card title="Members">
            {may(AddGroupMember) && (
              <AddAccount action={`${path}/addition`} label="Add the member" />
            )}
            <Table
              caption="Members"
              columns={['Account', 'Password', removes && 'Action']}
              empty="The group has no members."
              rows={members.map(({ accountName, collected }) => [
                <AccountLink name={accountName} />,
                <Badge tone={collected ? 'good' : 'info'}>
                  {collected ? 'Collected' : 'Waiting'}
                </Badge>,
                <RemoveAccount
                  action={`${path}/removal`}
                  label="Remove"
                  accountName={accountName}
                />,
              ])}
            />
            {removes && <p class="hint">Removing a member replaces the password.</p>}
          </Card>
        </div>
      </div>
    </ConsolePage>
  );
}
