import { Controller, Param } from '@nestjs/common';
import type { Message } from '@passledger/bus';
import {
  ChangeSystemOwner,
  GrantSystemAccess,
  RegisterSystem,
  SetSystemRequirements,
  WithdrawSystemAccess,
} from '@passledger/commands';
import {
  Caller,
  Form,
  HttpController,
  NamePath,
  RegisterSystemBody,
  RequirementsBody,
  validated,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { GetSystem, ListSystemAccounts, ListSystems } from '@passledger/projections';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { accountNameIn } from './account-name';
import { NewSystemPage, SystemPage, SystemsPage } from './system-views';
import { pageIn } from './table';

/** Clauses 11 and 12. The handlers see to it that an owner reaches only their own systems. */
@Controller('console/systems')
export class SystemPages extends HttpController {
  @PageRoute('GET', '', ListSystems)
  async list(@Caller() context: Context, @Fields() query: Form): Promise<Answer> {
    return {
      view: <SystemsPage {...await this.bus.send(new ListSystems(context, pageIn(query)))} />,
    };
  }

  // No name starts with an underscore, so this path hides no system.
  @PageRoute('GET', '_new', RegisterSystem)
  showNew(): Answer {
    return { view: <NewSystemPage /> };
  }

  @PageRoute('POST', '_new', RegisterSystem)
  register(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(RegisterSystemBody, {
        name: form.text('name'),
        owner: ownerIn(form),
        requirements: requirementsIn(form),
      });
      await this.bus.send(new RegisterSystem(context, body));
      return { redirect: `/console/systems/${body.name}?notice=saved` };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', GetSystem)
  async show(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() query: Form,
  ): Promise<Answer> {
    const system = await this.bus.send(new GetSystem(context, { name }));

    const accounts = await this.bus.send(
      new ListSystemAccounts(context, { ...pageIn(query), name }),
    );
    return { view: <SystemPage system={system} accounts={accounts} /> };
  }

  @PageRoute('POST', ':name/requirements', SetSystemRequirements)
  setRequirements(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () => {
      const requirements = validated(RequirementsBody, requirementsIn(form));
      return new SetSystemRequirements(context, { name, requirements });
    });
  }

  @PageRoute('POST', ':name/owner', ChangeSystemOwner)
  changeOwner(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, () => {
      const { owner } = validated(RegisterSystemBody, { name, owner: ownerIn(form) });
      return new ChangeSystemOwner(context, { name, owner });
    });
  }

  @PageRoute('POST', ':name/grant', GrantSystemAccess)
  grant(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(
      context,
      name,
      () => new GrantSystemAccess(context, { system: name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/withdrawal', WithdrawSystemAccess)
  withdraw(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(
      context,
      name,
      () => new WithdrawSystemAccess(context, { system: name, accountName: accountNameIn(form) }),
    );
  }

  private change(context: Context, name: string, command: () => Message): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await this.bus.send(command());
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
