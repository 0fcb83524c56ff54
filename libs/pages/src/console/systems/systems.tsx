import { Controller, Param } from '@nestjs/common';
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
  NamePath,
  RegisterSystemBody,
  RequirementsBody,
  validated,
} from '@passledger/http';
import {
  GetSystem,
  ListSystemAccounts,
  ListSystems,
  PreviewRequirements,
  type RequirementsPreview,
} from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { accountNameIn } from '../components/members';
import { pageIn } from '../components/table';
import { afterWarnings } from '../components/warnings';
import { figure } from '../labels';
import { toPage } from '../notices';
import { NewSystemPage, SystemPage, SystemsPage } from './system-views';

/** Clauses 11 and 12. The handlers see to it that an owner reaches only their own systems. */
@Controller('console/systems')
export class SystemPages {
  @PageRoute('GET', '', ListSystems)
  async list(@Call() { caller, form: query }: Call): Promise<Answer> {
    return {
      view: <SystemsPage {...await caller.send(ListSystems, pageIn(query))} />,
    };
  }

  // No name starts with an underscore, so this path hides no system.
  @PageRoute('GET', '_new', RegisterSystem)
  showNew(): Answer {
    return { view: <NewSystemPage /> };
  }

  @PageRoute('POST', '_new', RegisterSystem)
  register(@Call() { caller, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(RegisterSystemBody, {
        name: form.text('name'),
        owner: ownerIn(form),
        requirements: requirementsIn(form),
      });
      await caller.send(RegisterSystem, body);
      return toPage(`/console/systems/${body.name}`, 'saved');
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', GetSystem)
  show(@Call() { caller, form: query }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.page(caller, name, query);
  }

  @PageRoute('POST', ':name/requirements', SetSystemRequirements)
  setRequirements(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => this.page(caller, name, form, warnings),
      async () => {
        const proposal = { name, requirements: validated(RequirementsBody, requirementsIn(form)) };
        const act = async (): Promise<Answer> => {
          await caller.send(SetSystemRequirements, proposal);
          return toPage(`/console/systems/${name}`, 'saved');
        };
        return { warnings: whoIsShutOut(await caller.send(PreviewRequirements, proposal)), act };
      },
    );
  }

  @PageRoute('POST', ':name/owner', ChangeSystemOwner)
  changeOwner(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, () => {
      const { owner } = validated(RegisterSystemBody, { name, owner: ownerIn(form) });
      return caller.send(ChangeSystemOwner, { name, owner });
    });
  }

  @PageRoute('POST', ':name/grant', GrantSystemAccess)
  grant(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, () =>
      caller.send(GrantSystemAccess, { system: name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/withdrawal', WithdrawSystemAccess)
  withdraw(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, () =>
      caller.send(WithdrawSystemAccess, { system: name, accountName: accountNameIn(form) }),
    );
  }

  private async page(
    caller: Caller,
    name: string,
    query: Form,
    warnings?: readonly string[],
  ): Promise<Answer> {
    const system = await caller.send(GetSystem, { name });
    const accounts = await caller.send(ListSystemAccounts, { ...pageIn(query), name });
    return { view: <SystemPage system={system} accounts={accounts} warnings={warnings} /> };
  }

  private change(caller: Caller, name: string, send: () => Promise<unknown>): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await send();
      return toPage(`/console/systems/${name}`, 'saved');
    };
    return attempt(act, () => this.page(caller, name, new Form()));
  }
}

function ownerIn(form: Form): object {
  return { kind: form.text('owner.kind'), name: form.text('owner.name') };
}

/** An empty field is left out, and so falls back to the policy. */
function requirementsIn(form: Form): object {
  const fields = ['minLength', 'minGroups', 'maxAgeDays'].filter((field) => form.text(field));
  return {
    ...Object.fromEntries(fields.map((field) => [field, form.number(field)])),
    ...(form.text('secondFactor') === 'needed' && { secondFactor: true }),
  };
}

function whoIsShutOut({
  accounts,
  tooOld,
  withoutSecondFactor,
  shutOut: { atLeast, atMost },
}: RequirementsPreview): string[] {
  if (atMost === 0) return [];
  const count =
    atLeast === atMost ? figure(atLeast) : `between ${figure(atLeast)} and ${figure(atMost)}`;
  return [
    `Accounts that the system lets in today: ${figure(accounts)}. This shuts out ${count} until they meet it.`,
    tooOld > 0 && `With a password that would be too old: ${figure(tooOld)}.`,
    withoutSecondFactor > 0 && `Without a second factor: ${figure(withoutSecondFactor)}.`,
    atLeast < atMost &&
      'The service keeps no password’s length or character groups, so it cannot tell how many fall short of those.',
  ].filter((each) => each !== false);
}
