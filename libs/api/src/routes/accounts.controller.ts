import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AssignStaffRoles,
  EraseAccount,
  LiftLock,
  RegisterAccount,
  UpdateAccount,
} from '@passledger/commands';
import type { AccountView, Instant, Warning } from '@passledger/domain';
import {
  AccountsQuery,
  AsOfQuery,
  Caller,
  NamePath,
  NotePath,
  PageQuery,
  RegisterAccountBody,
  StaffRolesBody,
  UpdateAccountBody,
} from '@passledger/http';
import { pageOfAll, type Page } from '@passledger/projections';
import {
  GetAccount,
  GetAccountDetails,
  GetHistoryWindow,
  GetNote,
  ListAccounts,
  PreviewStaffRoles,
  type AccountDetails,
  type AccountSummary,
} from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Accounts')
@Controller('v1/accounts')
export class AccountsController {
  @Route('POST', '', RegisterAccount, 201, 'Register an account')
  registerAccount(
    @Caller() caller: Caller,
    @Body() body: RegisterAccountBody,
  ): Promise<{ accountName: string }> {
    return caller.send(RegisterAccount, body);
  }

  @Route('GET', '', ListAccounts, 200, 'List accounts by name')
  listAccounts(
    @Caller() caller: Caller,
    @Query() query: AccountsQuery,
  ): Promise<Page<AccountSummary>> {
    return caller.send(ListAccounts, query);
  }

  @Route('GET', ':name', GetAccount, 200, 'Read an account, now or at any moment')
  getAccount(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() query: AsOfQuery,
  ): Promise<AccountView> {
    return caller.send(GetAccount, { accountName: path.name, asOf: query.asOf });
  }

  @Route('PATCH', ':name', UpdateAccount, 204, 'Update an account; null removes a field')
  updateAccount(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: UpdateAccountBody,
  ): Promise<undefined> {
    return caller.send(UpdateAccount, { ...body, accountName: path.name });
  }

  @Route('DELETE', ':name', EraseAccount, 204, 'Erase an account for good')
  eraseAccount(@Caller() caller: Caller, @Param() path: NamePath): Promise<undefined> {
    return caller.send(EraseAccount, { accountName: path.name });
  }

  @Route(
    'GET',
    ':name/details',
    GetAccountDetails,
    200,
    'Read names, addresses and security questions',
  )
  getAccountDetails(@Caller() caller: Caller, @Param() path: NamePath): Promise<AccountDetails> {
    return caller.send(GetAccountDetails, { accountName: path.name });
  }

  @Route(
    'GET',
    ':name/history',
    GetHistoryWindow,
    200,
    'Read when the passwords in the history window were set',
  )
  async getHistoryWindow(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ setAt: Instant | null }>> {
    const { items } = await caller.send(GetHistoryWindow, { accountName: path.name });
    return pageOfAll(items, page);
  }

  @Route('GET', ':name/notes/:noteId', GetNote, 200, 'Read the note that an event names')
  getNote(@Caller() caller: Caller, @Param() path: NotePath): Promise<{ text: string }> {
    return caller.send(GetNote, { accountName: path.name, noteId: path.noteId });
  }

  @Route('PUT', ':name/roles', AssignStaffRoles, 204, 'Set the staff roles of an account')
  assignStaffRoles(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: StaffRolesBody,
  ): Promise<undefined> {
    return caller.send(AssignStaffRoles, { accountName: path.name, roles: body.roles });
  }

  @Route('POST', ':name/roles/preview', PreviewStaffRoles, 200, 'See what setting roles would do', {
    ignoresIdempotencyKey: true,
  })
  previewStaffRoles(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() { roles }: StaffRolesBody,
  ): Promise<{ warnings: Warning[] }> {
    return caller.send(PreviewStaffRoles, { accountName: path.name, roles });
  }

  @Route('DELETE', ':name/lock', LiftLock, 204, 'Lift the locks on an account')
  async liftLock(@Caller() caller: Caller, @Param() path: NamePath): Promise<undefined> {
    await caller.send(LiftLock, { accountName: path.name });
  }
}
