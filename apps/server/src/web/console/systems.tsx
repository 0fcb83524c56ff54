import { Controller, Param } from '@nestjs/common';
import {
  ChangeSystemOwner,
  GrantSystemAccess,
  RegisterSystem,
  SetSystemRequirements,
  WithdrawSystemAccess,
} from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import { GetSystem, ListAccounts, ListSystems } from '@passledger/projections';
import { NamePath } from '../../api/requests';
import { RegisterSystemBody, RequirementsBody } from '../../api/systems.controller';
import { Form } from '../../http/form';
import { Caller } from '../../http/route';
import { validated } from '../../http/validation';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { Pages } from '../pages';
import { accountNameIn } from './account-name';
import { MAY } from './may';
import { NewSystemPage, SystemPage, SystemsPage } from './system-views';
import { pageIn } from './table';

/** Clauses 11 and 12. The handlers see to it that an owner reaches only their own systems. */
@Controller('console/systems')
export class SystemPages extends Pages {
  @PageRoute('GET', '', MAY.listSystems)
  async list(@Caller() { actor }: Context, @Fields() query: Form): Promise<Answer> {
    return {
      view: <SystemsPage {...await this.queries.execute(new ListSystems(actor, pageIn(query)))} />,
    };
  }

  // No name starts with an underscore, so this path hides no system.
  @PageRoute('GET', '_new', MAY.registerSystem)
  showNew(): Answer {
    return { view: <NewSystemPage /> };
  }

  @PageRoute('POST', '_new', MAY.registerSystem)
  register(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(RegisterSystemBody, {
        name: form.text('name'),
        owner: ownerIn(form),
        requirements: requirementsIn(form),
      });
      await this.commands.execute(new RegisterSystem(context, body));
      return { redirect: `/console/systems/${body.name}?notice=saved` };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', MAY.readSystem)
  async show(
    @Caller() { actor }: Context,
    @Param() { name }: NamePath,
    @Fields() query: Form,
  ): Promise<Answer> {
    const system = await this.queries.execute(new GetSystem(actor, name));
    const { limit, cursor } = pageIn(query);
    const accounts = await this.queries.execute(new ListAccounts({ limit, cursor, system: name }));
    return { view: <SystemPage system={system} accounts={accounts} /> };
  }

  @PageRoute('POST', ':name/requirements', MAY.setRequirements)
  setRequirements(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () => {
      const requirements = validated(RequirementsBody, requirementsIn(form));
      return this.commands.execute(new SetSystemRequirements(context, { name, requirements }));
    });
  }

  @PageRoute('POST', ':name/owner', MAY.changeOwner)
  changeOwner(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () => {
      const { owner } = validated(RegisterSystemBody, { name, owner: ownerIn(form) });
      return this.commands.execute(new ChangeSystemOwner(context, { name, owner }));
    });
  }

  @PageRoute('POST', ':name/grant', MAY.grantAccess)
  grant(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () =>
      this.commands.execute(
        new GrantSystemAccess(context, { system: name, accountName: accountNameIn(form) }),
      ),
    );
  }

  @PageRoute('POST', ':name/withdrawal', MAY.withdrawAccess)
  withdraw(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () =>
      this.commands.execute(
        new WithdrawSystemAccess(context, { system: name, accountName: accountNameIn(form) }),
      ),
    );
  }

  private change(context: Context, name: string, execute: () => Promise<unknown>): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await execute();
      return { redirect: `/console/systems/${name}?notice=saved` };
    };
    return attempt(act, () => this.show(context, { name }, new Form()));
  }
}

function ownerIn(form: Form): object {
  return { kind: form.text('owner.kind'), name: form.text('owner.name') };
}

/** An empty field is left out, and so falls back to the policy. */
function requirementsIn(form: Form): object {
  const fields = ['minLength', 'minGroups', 'maxAgeDays'].filter((field) => form.text(field));
  return Object.fromEntries(fields.map((field) => [field, form.number(field)]));
}
