import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  RemoveGroupMember,
  ReplaceGroupPassword,
  VerifyGroupPassword,
} from '@passledger/commands';
import type { Verdict } from '@passledger/domain';
import {
  Caller,
  CreateGroupBody,
  EmptyBody,
  GroupVerificationBody,
  HttpController,
  MemberPath,
  NamePath,
  PageQuery,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { GetGroup, ListGroups, type GroupSummary, type Page } from '@passledger/projections';
import { Route } from '../route';
import { isCountedFailure } from './verdicts';

@ApiTags('Groups')
@Controller('v1/groups')
export class GroupsController extends HttpController {
  @Route('POST', '', {
    sends: CreateGroup,
    status: 201,
    summary: 'Create a group and generate its password',
  })
  createGroup(
    @Caller() context: Context,
    @Body() body: CreateGroupBody,
  ): Promise<{ name: string }> {
    return this.bus.send(new CreateGroup(context, body));
  }

  @Route('GET', '', { sends: ListGroups, summary: 'List groups' })
  listGroups(@Caller() context: Context, @Query() page: PageQuery): Promise<Page<GroupSummary>> {
    return this.bus.send(new ListGroups(context, page));
  }

  @Route('GET', ':name', { sends: GetGroup, summary: 'Read a group' })
  getGroup(@Caller() context: Context, @Param() path: NamePath): Promise<GroupSummary> {
    return this.bus.send(new GetGroup(context, { name: path.name }));
  }

  @Route('DELETE', ':name', {
    sends: CloseGroup,
    status: 204,
    summary: 'Close a group and destroy its password',
  })
  closeGroup(@Caller() context: Context, @Param() path: NamePath): Promise<undefined> {
    return this.bus.send(new CloseGroup(context, path));
  }

  @Route('PUT', ':name/members/:accountName', {
    sends: AddGroupMember,
    status: 204,
    summary: 'Add a member',
  })
  addGroupMember(
    @Caller() context: Context,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.bus.send(new AddGroupMember(context, path));
  }

  @Route('DELETE', ':name/members/:accountName', {
    sends: RemoveGroupMember,
    status: 204,
    summary: 'Remove a member, and replace the password',
  })
  removeGroupMember(@Caller() context: Context, @Param() path: MemberPath): Promise<undefined> {
    return this.bus.send(new RemoveGroupMember(context, path));
  }

  @Route('POST', ':name/password', {
    sends: ReplaceGroupPassword,
    status: 204,
    summary: 'Replace the password now',
  })
  replaceGroupPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return this.bus.send(new ReplaceGroupPassword(context, path));
  }

  @Route('POST', ':name/verifications', {
    sends: VerifyGroupPassword,
    keepsReply: isCountedFailure,
    summary: 'Verify a group password',
  })
  verifyGroupPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: GroupVerificationBody,
  ): Promise<Verdict> {
    return this.bus.send(new VerifyGroupPassword(context, { ...body, name: path.name }));
  }
}
