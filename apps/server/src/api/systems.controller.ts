import { Body, Controller, Param, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  ChangeSystemOwner,
  GrantSystemAccess,
  RegisterSystem,
  SetSystemRequirements,
  WithdrawSystemAccess,
} from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import {
  GetSystem,
  ListAccounts,
  ListSystems,
  type Page,
  type SystemSummary,
} from '@passledger/projections';
import { Field, name, Nested, oneOf, OPTIONAL, wholeNumber } from '../http/fields';
import { Caller, Route } from '../http/route';
import { EmptyBody, MemberPath, NamePath, PageQuery } from './requests';

export class OwnerBody {
  @Field(oneOf(['person', 'client'])) kind!: 'person' | 'client';
  @Field(name, { description: 'An account name, or the id of a client.' }) name!: string;
}

export class RequirementsBody {
  @Field(wholeNumber, OPTIONAL) minLength?: number;
  @Field(wholeNumber, OPTIONAL) minGroups?: number;
  @Field(wholeNumber, OPTIONAL) maxAgeDays?: number;
}

export class RegisterSystemBody {
  @Field(name) name!: string;
  @Nested(OwnerBody) owner!: OwnerBody;
  @Nested(RequirementsBody, OPTIONAL) requirements: RequirementsBody = {};
}

const READERS = ['system-owner', 'auditor', 'viewer'] as const;

@ApiTags('Systems')
@Controller('v1/systems')
export class SystemsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', '', {
    access: ['admin'],
    status: 201,
    summary: 'Register a system with its owner',
  })
  registerSystem(
    @Caller() context: Context,
    @Body() body: RegisterSystemBody,
  ): Promise<{ name: string }> {
    return this.commands.execute(new RegisterSystem(context, body));
  }

  @Route('GET', '', { access: READERS, summary: 'List systems; an owner sees their own' })
  listSystems(@Caller() context: Context, @Query() page: PageQuery): Promise<Page<SystemSummary>> {
    return this.queries.execute(new ListSystems(context.actor, page));
  }

  @Route('GET', ':name', { access: READERS, summary: 'Read a system' })
  getSystem(@Caller() context: Context, @Param() path: NamePath): Promise<SystemSummary> {
    return this.queries.execute(new GetSystem(context.actor, path.name));
  }

  @Route('PUT', ':name/owner', {
    access: ['admin'],
    status: 204,
    summary: 'Give a system to another owner',
  })
  changeSystemOwner(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() owner: OwnerBody,
  ): Promise<undefined> {
    return this.commands.execute(new ChangeSystemOwner(context, { name: path.name, owner }));
  }

  @Route('PUT', ':name/requirements', {
    access: ['system-owner'],
    status: 204,
    summary: 'Set what a system asks beyond the policy',
  })
  setSystemRequirements(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() requirements: RequirementsBody,
  ): Promise<undefined> {
    return this.commands.execute(
      new SetSystemRequirements(context, { name: path.name, requirements }),
    );
  }

  @Route('GET', ':name/accounts', {
    access: READERS,
    summary: 'List the accounts that have access',
  })
  async listSystemAccounts(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<{ accountName: string }>> {
    const system = await this.queries.execute(new GetSystem(context.actor, path.name));
    const { items, next } = await this.queries.execute(
      new ListAccounts({ ...page, system: system.name }),
    );
    return { items: items.map(({ accountName }) => ({ accountName })), next };
  }

  @Route('PUT', ':name/accounts/:accountName', {
    access: ['system-owner'],
    status: 204,
    summary: 'Grant access, and mail the requirements',
  })
  grantSystemAccess(
    @Caller() context: Context,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.commands.execute(
      new GrantSystemAccess(context, { system: path.name, accountName: path.accountName }),
    );
  }

  @Route('DELETE', ':name/accounts/:accountName', {
    access: ['system-owner'],
    status: 204,
    summary: 'Withdraw access',
  })
  withdrawSystemAccess(@Caller() context: Context, @Param() path: MemberPath): Promise<undefined> {
    return this.commands.execute(
      new WithdrawSystemAccess(context, { system: path.name, accountName: path.accountName }),
    );
  }
}
