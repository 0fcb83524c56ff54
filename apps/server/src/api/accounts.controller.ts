import { Body, Controller, Param, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  AssignStaffRoles,
  EraseAccount,
  RegisterAccount,
  UpdateAccount,
} from '@passledger/commands';
import { type Instant, type Standing } from '@passledger/domain';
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
import { Caller, Route } from '../http/route';
import {
  AccountsQuery,
  AsOfQuery,
  NotePath,
  RegisterAccountBody,
  StaffRolesBody,
  UpdateAccountBody,
} from './accounts.requests';
import { NamePath, PageQuery } from './requests';

const READERS = ['helpdesk', 'auditor', 'viewer'] as const;

@ApiTags('Accounts')
@Controller('v1/accounts')
export class AccountsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', '', { access: ['provisioner'], status: 201, summary: 'Register an account' })
  registerAccount(
    @Caller() context: Context,
    @Body() body: RegisterAccountBody,
  ): Promise<{ accountName: string }> {
    return this.commands.execute(new RegisterAccount(context, body));
  }

  @Route('GET', '', { access: READERS, summary: 'List accounts by name' })
  listAccounts(@Query() query: AccountsQuery): Promise<Page<AccountSummary>> {
    return this.queries.execute(new ListAccounts(query));
  }

  @Route('GET', ':name', { access: READERS, summary: 'Read an account, now or at any moment' })
  getAccount(@Param() path: NamePath, @Query() query: AsOfQuery): Promise<Standing> {
    return this.queries.execute(new GetAccount(path.name, query.asOf));
  }

  @Route('PATCH', ':name', {
    access: ['provisioner'],
    status: 204,
    summary: 'Update an account; null removes a field',
  })
  updateAccount(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: UpdateAccountBody,
  ): Promise<undefined> {
    return this.commands.execute(new UpdateAccount(context, { ...body, accountName: path.name }));
  }

  @Route('DELETE', ':name', {
    access: ['admin'],
    status: 204,
    summary: 'Erase an account for good',
  })
  eraseAccount(@Caller() context: Context, @Param() path: NamePath): Promise<undefined> {
    return this.commands.execute(new EraseAccount(context, { accountName: path.name }));
  }

  @Route('GET', ':name/details', {
    access: ['provisioner', 'helpdesk'],
    summary: 'Read names, addresses and security questions',
  })
  getAccountDetails(@Param() path: NamePath): Promise<AccountDetails> {
    return this.queries.execute(new GetAccountDetails(path.name));
  }

  @Route('GET', ':name/history', {
    access: READERS,
    summary: 'Read when the passwords in the history window were set',
  })
  async getHistoryWindow(
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ setAt: Instant | null }>> {
    const { items } = await this.queries.execute(new GetHistoryWindow(path.name));
    return pageOfAll(items, page);
  }

  @Route('GET', ':name/notes/:noteId', {
    access: ['auditor', 'security'],
    summary: 'Read the note that an event names',
  })
  getNote(@Param() path: NotePath): Promise<{ text: string }> {
    return this.queries.execute(new GetNote(path.name, path.noteId));
  }

  @Route('PUT', ':name/roles', {
    access: ['admin'],
    status: 204,
    summary: 'Set the staff roles of an account',
  })
  assignStaffRoles(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: StaffRolesBody,
  ): Promise<undefined> {
    return this.commands.execute(
      new AssignStaffRoles(context, { accountName: path.name, roles: body.roles }),
    );
  }
}
