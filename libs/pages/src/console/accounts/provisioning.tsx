import { Controller, Inject, Param } from '@nestjs/common';
import {
  EraseAccount,
  IssueInitialPassword,
  RegisterAccount,
  UpdateAccount,
} from '@passledger/commands';
import {
  Caller,
  HTTP_SETTINGS,
  NamePath,
  RegisterAccountBody,
  UpdateAccountBody,
  validated,
  type HttpSettings,
} from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import { GetAccount, GetAccountDetails } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { Checkbox, PostForm, TextField } from '../../components/forms';
import { Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { IrreversibleAction, requireConfirmation } from '../components/irreversible-action';
import { afterWarnings, Warnings, type Warned } from '../components/warnings';
import { Action, ConsolePage } from '../console-page';
import { toAccount } from '../notices';
import { AccountFields, editsIn, formValuesOf, type AccountFormValues } from './account-form';
import { backTo } from './account-parts';
import { lastAdministratorAmong } from './last-administrator';

@Controller('console/accounts')
export class ProvisioningPages {
  constructor(
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
    private readonly ledger: Ledger,
  ) {}

  @PageRoute('GET', '_new', RegisterAccount)
  showNew(): Answer {
    return { view: <NewAccountPage /> };
  }

  @PageRoute('POST', '_new', RegisterAccount)
  register(@Call() { caller, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(RegisterAccountBody, {
        accountName: form.text('accountName'),
        ...editsIn(form, this.settings.timeZone),
      });
      const { accountName } = await caller.send(RegisterAccount, body);
      if (!form.has('issue')) return toAccount(accountName, 'registered');
      // The account exists by now. If issuing fails, its page says so and offers another try.
      return caller.send(IssueInitialPassword, { accountName }).then(
        () => toAccount(accountName, 'issued'),
        (err: unknown) => {
          this.ledger.logger.error({ err, accountName }, 'An initial password was not issued');
          return toAccount(accountName, 'registered');
        },
      );
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name/edit', UpdateAccount)
  showEdit(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return this.editForm(caller, name);
  }

  @PageRoute('POST', ':name/edit', UpdateAccount)
  edit(@Call() { caller, form }: Call, @Param() { name: accountName }: NamePath): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => this.editForm(caller, accountName, warnings),
      async () => {
        const edits = editsIn(form, this.settings.timeZone);
        const changes = validated(UpdateAccountBody, edits);
        const hasLink = async (): Promise<boolean> =>
          (await caller.send(GetAccount, { accountName })).password.awaitingCollection;
        const act = async (): Promise<Answer> => {
          if (Object.keys(edits).length === 0) return toAccount(accountName, 'unchanged');
          const hadLink = await hasLink();
          await caller.send(UpdateAccount, { ...changes, accountName });
          return toAccount(accountName, hadLink && !(await hasLink()) ? 'link-ended' : 'saved');
        };
        const leaving = (changes.endsAt ?? changes.startsAt) ? [accountName] : [];
        return { warnings: await lastAdministratorAmong(caller, leaving), act };
      },
    );
  }

  @PageRoute('GET', ':name/erasure', EraseAccount)
  async showErasure(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return {
      view: (
        <ErasurePage accountName={name} warnings={await lastAdministratorAmong(caller, [name])} />
      ),
    };
  }

  @PageRoute('POST', ':name/erasure', EraseAccount)
  erase(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return afterWarnings(
      form,
      (warnings) => ({ view: <ErasurePage accountName={name} warnings={warnings} /> }),
      async () => ({
        warnings: await lastAdministratorAmong(caller, [name]),
        act: async () => {
          requireConfirmation(form);
          await caller.send(EraseAccount, { accountName: name });
          return toAccount(name, 'erased');
        },
      }),
    );
  }

  private async editForm(
    caller: Caller,
    accountName: string,
    warnings?: readonly string[],
  ): Promise<Answer> {
    const details = await caller.send(GetAccountDetails, { accountName });
    const accountView = await caller.send(GetAccount, { accountName });
    const written = formValuesOf(details, accountView, this.settings.timeZone);
    return { view: <EditPage accountName={accountName} written={written} warnings={warnings} /> };
  }
}

function NewAccountPage(): VNode {
  return (
    <ConsolePage
      title="Register an account"
      back={{ path: '/console/accounts', label: 'accounts' }}
      narrow
    >
      <Card>
        <p>Only the account name and the mail address are needed.</p>
        <PostForm>
          <TextField
            name="accountName"
            label="Account name"
            hint="It cannot be changed later."
            required
          />
          <AccountFields />
          <Checkbox
            name="issue"
            label="Issue an initial password now"
            hint="The owner is mailed a link to it. You see neither."
            checked
          />
          <button>Register the account</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

function EditPage({
  accountName,
  written,
  warnings,
}: Warned & { accountName: string; written: AccountFormValues }): VNode {
  const back = backTo(accountName);
  return (
    <ConsolePage
      title={`Edit ${accountName}`}
      back={back}
      actions={<Action sends={EraseAccount} path={`${back.path}/erasure`} label="Erase" />}
      narrow
    >
      <Card>
        <p>
          A change of address is mailed to the old addresses too, and ends any link that is waiting.
        </p>
        <PostForm>
          <AccountFields written={written} />
          <Warnings warnings={warnings} />
          <button>Save the changes</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

function ErasurePage({ accountName, warnings }: Warned & { accountName: string }): VNode {
  const back = backTo(accountName);
  return (
    <ConsolePage title={`Erase ${accountName}`} back={back} narrow>
      <IrreversibleAction
        action={`${back.path}/erasure`}
        label="Erase the account"
        effect="Its password, personal details and access record are destroyed. Its name stays in the log, and cannot be used again."
        warnings={warnings}
      />
    </ConsolePage>
  );
}
