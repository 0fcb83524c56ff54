import { Controller, Param } from '@nestjs/common';
import type { MessageType } from '@passledger/bus';
import { IssueInitialPassword, LiftLock } from '@passledger/commands';
import { Caller, NamePath } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import {
  GetAccount,
  GetAccountDetails,
  GetAccountUse,
  GetPasswordUse,
  GetSecondFactors,
  ListAccountMail,
} from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { PageRoute } from '../../page-route';
import { toAccount } from '../notices';
import { AccountPage } from './account-view';

const LATEST_MAILS = 5;

@Controller('console/accounts/:name')
export class AccountPages {
  constructor(private readonly ledger: Ledger) {}

  @PageRoute('GET', '', GetAccount)
  async show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    const account = { accountName: name };
    const accountView = await caller.send(GetAccount, account);
    const ifAllowed = async <Input, Reply>(
      type: MessageType<Input, Reply>,
      input: NoInfer<Input>,
    ): Promise<Reply | undefined> =>
      caller.may(type) && !accountView.erased ? caller.send(type, input) : undefined;
    return {
      view: (
        <AccountPage
          now={this.ledger.clock.now()}
          accountView={accountView}
          passwordUse={await caller.send(GetPasswordUse, account)}
          details={await ifAllowed(GetAccountDetails, account)}
          factors={await ifAllowed(GetSecondFactors, account)}
          use={await ifAllowed(GetAccountUse, account)}
          mail={await ifAllowed(ListAccountMail, { ...account, limit: LATEST_MAILS })}
        />
      ),
    };
  }

  @PageRoute('POST', 'unlock', LiftLock)
  unlock(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { lifted } = await caller.send(LiftLock, { accountName: name });
      return toAccount(name, lifted ? 'unlocked' : 'not-locked');
    };
    return attempt(act, () => this.show(caller, { name }));
  }

  @PageRoute('POST', 'initial-password', IssueInitialPassword)
  issue(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await caller.send(IssueInitialPassword, { accountName: name });
      return toAccount(name, 'issued');
    };
    return attempt(act, () => this.show(caller, { name }));
  }
}
