import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  ChangeSystemOwner,
  GrantSystemAccess,
  RegisterSystem,
  SetSystemRequirements,
  WithdrawSystemAccess,
} from '@passledger/commands';
import {
  Caller,
  EmptyBody,
  HttpController,
  MemberPath,
  NamePath,
  OwnerBody,
  PageQuery,
  RegisterSystemBody,
  RequirementsBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import {
  GetSystem,
  ListSystemAccounts,
  ListSystems,
  type Page,
  type SystemSummary,
} from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Systems')
@Controller('v1/systems')
export class SystemsController extends HttpController {
  @Route('POST', '', {
    sends: RegisterSystem,
    status: 201,
    summary: 'Register a system with its owner',
  })
  registerSystem(
    @Caller() context: Context,
    @Body() body: RegisterSystemBody,
  ): Promise<{ name: string }> {
    return this.bus.send(new RegisterSystem(context, body));
  }

  @Route('GET', '', { sends: ListSystems, summary: 'List systems; an owner sees their own' })
  listSystems(@Caller() context: Context, @Query() page: PageQuery): Promise<Page<SystemSummary>> {
    return this.bus.send(new ListSystems(context, page));
  }

  @Route('GET', ':name', { sends: GetSystem, summary: 'Read a system' })
  getSystem(@Caller() context: Context, @Param() path: NamePath): Promise<SystemSummary> {
    return this.bus.send(new GetSystem(context, { name: path.name }));
  }

  @Route('PUT', ':name/owner', {
    sends: ChangeSystemOwner,
    status: 204,
    summary: 'Give a system to another owner',
  })
  changeSystemOwner(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() owner: OwnerBody,
  ): Promise<undefined> {
    return this.bus.send(new ChangeSystemOwner(context, { name: path.name, owner }));
  }

  @Route('PUT', ':name/requirements', {
    sends: SetSystemRequirements,
    status: 204,
    summary: 'Set what a system asks beyond the policy',
  })
  setSystemRequirements(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() requirements: RequirementsBody,
  ): Promise<undefined> {
    return this.bus.send(new SetSystemRequirements(context, { name: path.name, requirements }));
  }

  @Route('GET', ':name/accounts', {
    sends: ListSystemAccounts,
    summary: 'List the accounts that have access',
  })
  listSystemAccounts(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ accountName: string }>> {
    return this.bus.send(new ListSystemAccounts(context, { ...page, ...path }));
  }

  @Route('PUT', ':name/accounts/:accountName', {
    sends: GrantSystemAccess,
    status: 204,
    summary: 'Grant access, and mail the requirements',
  })
  grantSystemAccess(
    @Caller() context: Context,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.bus.send(
      new GrantSystemAccess(context, { system: path.name, accountName: path.accountName }),
    );
  }

  @Route('DELETE', ':name/accounts/:accountName', {
    sends: WithdrawSystemAccess,
    status: 204,
    summary: 'Withdraw access',
  })
  withdrawSystemAccess(@Caller() context: Context, @Param() path: MemberPath): Promise<undefined> {
    return this.bus.send(
      new WithdrawSystemAccess(context, { system: path.name, accountName: path.accountName }),
    );
  }
}
