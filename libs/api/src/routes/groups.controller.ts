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
  MemberPath,
  NamePath,
  PageQuery,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import { GetGroup, ListGroups, type GroupSummary } from '@passledger/queries';
import { Route } from '../route';
import { isCountedFailure } from './verdicts';

@ApiTags('Groups')
@Controller('v1/groups')
export class GroupsController {
  @Route('POST', '', CreateGroup, 201, 'Create a group and generate its password')
  createGroup(@Caller() caller: Caller, @Body() body: CreateGroupBody): Promise<{ name: string }> {
    return caller.send(CreateGroup, body);
  }

  @Route('GET', '', ListGroups, 200, 'List groups')
  listGroups(@Caller() caller: Caller, @Query() page: PageQuery): Promise<Page<GroupSummary>> {
    return caller.send(ListGroups, page);
  }

  @Route('GET', ':name', GetGroup, 200, 'Read a group')
  getGroup(@Caller() caller: Caller, @Param() path: NamePath): Promise<GroupSummary> {
    return caller.send(GetGroup, { name: path.name });
  }

  @Route('DELETE', ':name', CloseGroup, 204, 'Close a group and destroy its password')
  closeGroup(@Caller() caller: Caller, @Param() path: NamePath): Promise<undefined> {
    return caller.send(CloseGroup, path);
  }

  @Route('PUT', ':name/members/:accountName', AddGroupMember, 204, 'Add a member')
  addGroupMember(
    @Caller() caller: Caller,
    @Param() path: MemberPath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return caller.send(AddGroupMember, path);
  }

  @Route(
    'DELETE',
    ':name/members/:accountName',
    RemoveGroupMember,
    204,
    'Remove a member, and replace the password',
  )
  removeGroupMember(@Caller() caller: Caller, @Param() path: MemberPath): Promise<undefined> {
    return caller.send(RemoveGroupMember, path);
  }

  @Route('POST', ':name/password', ReplaceGroupPassword, 204, 'Replace the password now')
  replaceGroupPassword(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<undefined> {
    return caller.send(ReplaceGroupPassword, path);
  }

  @Route('POST', ':name/verifications', VerifyGroupPassword, 200, 'Verify a group password', {
    keepsReply: isCountedFailure,
  })
  verifyGroupPassword(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: GroupVerificationBody,
  ): Promise<Verdict> {
    return caller.send(VerifyGroupPassword, { ...body, name: path.name });
  }
}
