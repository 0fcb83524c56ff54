import { Controller, Param } from '@nestjs/common';
import { AssignStaffRoles } from '@passledger/commands';
import { ROLES, type Standing } from '@passledger/domain';
import { Caller, NamePath, StaffRolesBody, validated, type Form } from '@passledger/http';
import { GetAccount } from '@passledger/projections';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Checkbox, PostForm } from '../components/forms';
import { Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { ConsolePage } from './console-page';
import { ROLE_HINTS } from './labels';

@Controller('console/accounts/:name/roles')
export class StaffRolesPages {
  @PageRoute('GET', '', AssignStaffRoles)
  async show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return {
      view: <RolesPage {...await caller.send(GetAccount, { accountName: name })} />,
    };
  }

  @PageRoute('POST', '', AssignStaffRoles)
  assign(
    @Caller() caller: Caller,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { roles } = validated(StaffRolesBody, { roles: form.all('roles') });
      await caller.send(AssignStaffRoles, { accountName: name, roles });
      return { redirect: `/console/accounts/${name}?notice=saved` };
    };
    return attempt(act, () => this.show(caller, { name }));
  }
}

function RolesPage({ accountName, roles }: Standing): VNode {
  return (
    <ConsolePage
      title={`Staff roles of ${accountName}`}
      back={{ path: `/console/accounts/${accountName}`, label: accountName }}
      narrow
    >
      <Card>
        <p>
          Any role makes the account privileged: it needs a longer password, and only an
          administrator may reset it. A change signs the owner out.
        </p>
        <PostForm>
          <RoleChoices held={roles} />
          <button>Save the roles</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

export function RoleChoices({ held }: { held: readonly string[] }): VNode {
  return (
    <fieldset>
      <legend>Roles</legend>
      {ROLES.map((role) => (
        <Checkbox
          name="roles"
          value={role}
          label={role}
          hint={ROLE_HINTS[role]}
          checked={held.includes(role)}
        />
      ))}
    </fieldset>
  );
}
