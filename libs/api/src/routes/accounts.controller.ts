import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AssignStaffRoles,
  EraseAccount,
  RegisterAccount,
  UpdateAccount,
} from '@passledger/commands';
import type { Instant, Standing } from '@passledger/domain';
import {
  AccountsQuery,
  AsOfQuery,
  Caller,
  HttpController,
  NamePath,
  NotePath,
  PageQuery,
  RegisterAccountBody,
  StaffRolesBody,
  UpdateAccountBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import {
  GetAccount,
  GetAccountDetails,
  GetHistoryWindow,
  GetNote,
  ListAccounts,
  pageOfAll,
  type AccountDetails,
  type AccountSummary,
  type Page,
} from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Accounts')
@Controller('v1/accounts')
export class AccountsController extends HttpController {
  @Route('POST', '', { sends: RegisterAccount, status: 201, summary: 'Register an account' })
  registerAccount(
    @Caller() context: Context,
    @Body() body: RegisterAccountBody,
  ): Promise<{ accountName: string }> {
    return this.bus.send(new RegisterAccount(context, body));
  }

  @Route('GET', '', { sends: ListAccounts, summary: 'List accounts by name' })
  listAccounts(
    @Caller() context: Context,
    @Query() query: AccountsQuery,
  ): Promise<Page<AccountSummary>> {
    return this.bus.send(new ListAccounts(context, query));
  }

  @Route('GET', ':name', { sends: GetAccount, summary: 'Read an account, now or at any moment' })
  getAccount(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() query: AsOfQuery,
  ): Promise<Standing> {
    return this.bus.send(new GetAccount(context, { accountName: path.name, asOf: query.asOf }));
  }

  @Route('PATCH', ':name', {
    sends: UpdateAccount,
    status: 204,
    summary: 'Update an account; null removes a field',
  })
  updateAccount(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: UpdateAccountBody,
  ): Promise<undefined> {
    return this.bus.send(new UpdateAccount(context, { ...body, accountName: path.name }));
  }

  @Route('DELETE', ':name', {
    sends: EraseAccount,
    status: 204,
    summary: 'Erase an account for good',
  })
  eraseAccount(@Caller() context: Context, @Param() path: NamePath): Promise<undefined> {
    return this.bus.send(new EraseAccount(context, { accountName: path.name }));
  }

  @Route('GET', ':name/details', {
    sends: GetAccountDetails,
    summary: 'Read names, addresses and security questions',
  })
  getAccountDetails(@Caller() context: Context, @Param() path: NamePath): Promise<AccountDetails> {
    return this.bus.send(new GetAccountDetails(context, { accountName: path.name }));
  }

  @Route('GET', ':name/history', {
    sends: GetHistoryWindow,
    summary: 'Read when the passwords in the history window were set',
  })
  async getHistoryWindow(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ setAt: Instant | null }>> {
    const { items } = await this.bus.send(
      new GetHistoryWindow(context, { accountName: path.name }),
    );
    return pageOfAll(items, page);
  }

  @Route('GET', ':name/notes/:noteId', {
    sends: GetNote,
    summary: 'Read the note that an event names',
  })
  getNote(@Caller() context: Context, @Param() path: NotePath): Promise<{ text: string }> {
    return this.bus.send(new GetNote(context, { accountName: path.name, noteId: path.noteId }));
  }

  @Route('PUT', ':name/roles', {
    sends: AssignStaffRoles,
    status: 204,
    summary: 'Set the staff roles of an account',
  })
  assignStaffRoles(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: StaffRolesBody,
  ): Promise<undefined> {
    return this.bus.send(
      new AssignStaffRoles(context, { accountName: path.name, roles: body.roles }),
    );
  }
}
