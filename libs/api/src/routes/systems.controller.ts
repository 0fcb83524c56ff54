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
  MemberPath,
  NamePath,
  OwnerBody,
  PageQuery,
  RegisterSystemBody,
  RequirementsBody,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import {
  GetSystem,
  ListSystemAccounts,
  ListSystems,
  PreviewRequirements,
  type RequirementsPreview,
  type SystemSummary,
} from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Systems')
@Controller('v1/systems')
export class SystemsController {
  @Route('POST', '', RegisterSystem, 201, 'Register a system with its owner')
  registerSystem(
    @Caller() caller: Caller,
    @Body() body: RegisterSystemBody,
  ): Promise<{ name: string }> {
    return caller.send(RegisterSystem, body);
  }

  @Route('GET', '', ListSystems, 200, 'List systems; an owner sees their own')
  listSystems(@Caller() caller: Caller, @Query() page: PageQuery): Promise<Page<SystemSummary>> {
    return caller.send(ListSystems, page);
  }

  @Route('GET', ':name', GetSystem, 200, 'Read a system')
  getSystem(@Caller() caller: Caller, @Param() path: NamePath): Promise<SystemSummary> {
    return caller.send(GetSystem, { name: path.name });
  }

  @Route('PUT', ':name/owner', ChangeSystemOwner, 204, 'Give a system to another owner')
  changeSystemOwner(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() owner: OwnerBody,
  ): Promise<undefined> {
    return caller.send(ChangeSystemOwner, { name: path.name, owner });
  }

  @Route(
    'PUT',
    ':name/requirements',
    SetSystemRequirements,
    204,
    'Set what a system asks beyond the policy',
  )
  setSystemRequirements(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() requirements: RequirementsBody,
  ): Promise<undefined> {
    return caller.send(SetSystemRequirements, { name: path.name, requirements });
  }

  @Route(
    'POST',
    ':name/requirements/preview',
    PreviewRequirements,
    200,
    'Count whom these requirements would shut out, and change nothing',
    { ignoresIdempotencyKey: true },
  )
  previewRequirements(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() requirements: RequirementsBody,
  ): Promise<RequirementsPreview> {
    return caller.send(PreviewRequirements, { name: path.name, requirements });
  }

  @Route('GET', ':name/accounts', ListSystemAccounts, 200, 'List the accounts that have access')
  listSystemAccounts(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ accountName: string }>> {
    return caller.send(ListSystemAccounts, { ...page, ...path });
  }

  @Route(
    'PUT',
    ':name/accounts/:accountName',
    GrantSystemAccess,
    204,
    'Grant access, and mail the requirements',
  )
  grantSystemAccess(
    @Caller() caller: Caller,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return caller.send(GrantSystemAccess, { system: path.name, accountName: path.accountName });
  }

  @Route('DELETE', ':name/accounts/:accountName', WithdrawSystemAccess, 204, 'Withdraw access')
  withdrawSystemAccess(@Caller() caller: Caller, @Param() path: MemberPath): Promise<undefined> {
    return caller.send(WithdrawSystemAccess, { system: path.name, accountName: path.accountName });
  }
}
