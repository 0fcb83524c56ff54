import { Controller, Param } from '@nestjs/common';
import { AssignStaffRoles } from '@passledger/commands';
import { ROLES, type AccountView } from '@passledger/domain';
import { Caller, NamePath, StaffRolesBody, validated } from '@passledger/http';
import { GetAccount, PreviewStaffRoles } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../../answer';
import { Checkbox, PostForm } from '../../components/forms';
import { Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { confirmPassword, OwnPassword } from '../components/own-password';
import { afterWarnings, Warnings, type Warned } from '../components/warnings';
import { ConsolePage } from '../console-page';
import { ROLE_HINTS } from '../labels';
import { toAccount } from '../notices';
import { backTo } from './account-parts';
import { lastAdministratorAmong } from './last-administrator';

@Controller('console/accounts/:name/roles')
export class StaffRolesPages {
  @PageRoute('GET', '', AssignStaffRoles)
  show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return this.form(caller, name);
  }

  @PageRoute('POST', '', AssignStaffRoles)
  assign(
    @Call() { caller, session, form }: Call,
    @Param() { name: accountName }: NamePath,
  ): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => this.form(caller, accountName, warnings),
      async () => {
        const { roles } = validated(StaffRolesBody, { roles: form.all('roles') });
        const preview = await caller.send(PreviewStaffRoles, { accountName, roles });
        const last = await lastAdministratorAmong(
          caller,
          roles.includes('admin') ? [] : [accountName],
        );
        const act = async (): Promise<Answer> => {
          await confirmPassword(caller, session, form);
          await caller.send(AssignStaffRoles, { accountName, roles });
          return toAccount(accountName, 'saved');
        };
        return { warnings: [...preview.warnings.map(({ message }) => message), ...last], act };
      },
    );
  }

  private async form(
    caller: Caller,
    accountName: string,
    warnings?: readonly string[],
  ): Promise<Answer> {
    const accountView = await caller.send(GetAccount, { accountName });
    return { view: <RolesPage {...accountView} warnings={warnings} /> };
  }
}

function RolesPage({ accountName, roles, warnings }: AccountView & Warned): VNode {
  return (
    <ConsolePage title={`Staff roles of ${accountName}`} back={backTo(accountName)} narrow>
      <Card>
        <p>
          Any role makes the account privileged: it needs a longer password, and only an
          administrator may reset it. A change signs the owner out.
        </p>
        <PostForm>
          <RoleChoices held={roles} />
          <Warnings warnings={warnings} />
          <OwnPassword />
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
