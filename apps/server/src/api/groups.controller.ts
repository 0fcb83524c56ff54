import { Body, Controller, Param, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  ReplaceGroupPassword,
  VerifyGroupPassword,
} from '@passledger/commands';
import { MAX_GROUP_MEMBERS, type Verdict } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { GetGroup, ListGroups, type GroupSummary, type Page } from '@passledger/projections';
import { Field, listOf, name, OPTIONAL, secret } from '../http/fields';
import { Caller, Route } from '../http/route';
import { EmptyBody, MemberPath, NamePath, PageQuery, reason } from './requests';
import { isCountedFailure } from './verdicts';

export class CreateGroupBody {
  @Field(name) name!: string;
  @Field(reason, { description: 'Why no alternative to a shared password exists.' })
  justification!: string;
  @Field(listOf(name, 0, MAX_GROUP_MEMBERS), OPTIONAL) members: string[] = [];
}

export class GroupVerificationBody {
  @Field(secret) password!: string;
}

const READERS = ['security', 'auditor'] as const;

@ApiTags('Groups')
@Controller('v1/groups')
export class GroupsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', '', {
    access: ['admin'],
    status: 201,
    summary: 'Create a group and generate its password',
  })
  createGroup(
    @Caller() context: Context,
    @Body() body: CreateGroupBody,
  ): Promise<{ name: string }> {
    return this.commands.execute(new CreateGroup(context, body));
  }

  @Route('GET', '', { access: READERS, summary: 'List groups' })
  listGroups(@Query() page: PageQuery): Promise<Page<GroupSummary>> {
    return this.queries.execute(new ListGroups(page));
  }

  @Route('GET', ':name', { access: READERS, summary: 'Read a group' })
  getGroup(@Param() path: NamePath): Promise<GroupSummary> {
    return this.queries.execute(new GetGroup(path.name));
  }

  @Route('DELETE', ':name', {
    access: ['admin'],
    status: 204,
    summary: 'Close a group and destroy its password',
  })
  closeGroup(@Caller() context: Context, @Param() path: NamePath): Promise<undefined> {
    return this.commands.execute(new CloseGroup(context, path));
  }

  @Route('PUT', ':name/members/:accountName', {
    access: ['admin'],
    status: 204,
    summary: 'Add a member',
  })
  addGroupMember(
    @Caller() context: Context,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.commands.execute(new AddGroupMember(context, path));
  }

  @Route('DELETE', ':name/members/:accountName', {
    access: ['admin'],
    status: 204,
    summary: 'Remove a member, and replace the password',
  })
  removeGroupMember(@Caller() context: Context, @Param() path: MemberPath): Promise<undefined> {
    return this.commands.execute(
      new ReplaceGroupPassword(context, { ...path, reason: 'member-left' }),
    );
  }

  @Route('POST', ':name/password', {
    access: ['security'],
    status: 204,
    summary: 'Replace the password now',
  })
  replaceGroupPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.commands.execute(
      new ReplaceGroupPassword(context, { name: path.name, reason: 'requested' }),
    );
  }

  @Route('POST', ':name/verifications', {
    access: ['verifier'],
    keepsReply: isCountedFailure,
    summary: 'Verify a group password',
  })
  verifyGroupPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: GroupVerificationBody,
  ): Promise<Verdict> {
    return this.commands.execute(new VerifyGroupPassword(context, { ...body, name: path.name }));
  }
}
