import { Controller, Param } from '@nestjs/common';
import type { Message } from '@passledger/bus';
import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  RemoveGroupMember,
  ReplaceGroupPassword,
} from '@passledger/commands';
import {
  Caller,
  CreateGroupBody,
  HttpController,
  NamePath,
  validated,
  type Form,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { GetGroup, ListGroups } from '@passledger/projections';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { accountNameIn } from './account-name';
import { requireConfirmation } from './for-good';
import { GroupPage, GroupsPage, NewGroupPage } from './group-views';
import { pageIn } from './table';

/** Clause 20. Only members ever see the password, in the portal. */
@Controller('console/groups')
export class GroupPages extends HttpController {
  @PageRoute('GET', '', ListGroups)
  async list(@Caller() context: Context, @Fields() query: Form): Promise<Answer> {
    return {
      view: <GroupsPage {...await this.bus.send(new ListGroups(context, pageIn(query)))} />,
    };
  }

  @PageRoute('GET', '_new', CreateGroup)
  showNew(): Answer {
    return { view: <NewGroupPage /> };
  }

  @PageRoute('POST', '_new', CreateGroup)
  create(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateGroupBody, {
        name: form.text('name'),
        justification: form.text('justification'),
        members: form.list('members') ?? [],
      });
      await this.bus.send(new CreateGroup(context, body));
      return { redirect: `/console/groups/${body.name}?notice=replaced` };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', GetGroup)
  async show(@Caller() context: Context, @Param() { name }: NamePath): Promise<Answer> {
    return { view: <GroupPage {...await this.bus.send(new GetGroup(context, { name }))} /> };
  }

  @PageRoute('POST', ':name/addition', AddGroupMember)
  addMember(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(
      context,
      name,
      `/${name}?notice=saved`,
      () => new AddGroupMember(context, { name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/removal', RemoveGroupMember)
  removeMember(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(
      context,
      name,
      `/${name}?notice=replaced`,
      () => new RemoveGroupMember(context, { name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/password', ReplaceGroupPassword)
  replacePassword(@Caller() context: Context, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(
      context,
      name,
      `/${name}?notice=replaced`,
      () => new ReplaceGroupPassword(context, { name }),
    );
  }

  @PageRoute('POST', ':name/closure', CloseGroup)
  close(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(context, name, '?notice=closed', () => {
      requireConfirmation(form);
      return new CloseGroup(context, { name });
    });
  }

  private change(
    context: Context,
    name: string,
    next: string,
    command: () => Message,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await this.bus.send(command());
      return { redirect: `/console/groups${next}` };
    };
    return attempt(act, () => this.show(context, { name }));
  }
}
