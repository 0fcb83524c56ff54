import { Controller, Param } from '@nestjs/common';
import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  ReplaceGroupPassword,
} from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import { GetGroup, ListGroups } from '@passledger/projections';
import { CreateGroupBody } from '../../api/groups.controller';
import { NamePath } from '../../api/requests';
import type { Form } from '../../http/form';
import { Caller } from '../../http/route';
import { validated } from '../../http/validation';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { Pages } from '../pages';
import { accountNameIn } from './account-name';
import { requireConfirmation } from './for-good';
import { GroupPage, GroupsPage, NewGroupPage } from './group-views';
import { MAY } from './may';
import { pageIn } from './table';

/** Clause 20. Only members ever see the password, in the portal. */
@Controller('console/groups')
export class GroupPages extends Pages {
  @PageRoute('GET', '', MAY.listGroups)
  async list(@Fields() query: Form): Promise<Answer> {
    return { view: <GroupsPage {...await this.queries.execute(new ListGroups(pageIn(query)))} /> };
  }

  @PageRoute('GET', '_new', MAY.createGroup)
  showNew(): Answer {
    return { view: <NewGroupPage /> };
  }

  @PageRoute('POST', '_new', MAY.createGroup)
  create(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateGroupBody, {
        name: form.text('name'),
        justification: form.text('justification'),
        members: form.list('members') ?? [],
      });
      await this.commands.execute(new CreateGroup(context, body));
      return { redirect: `/console/groups/${body.name}?notice=replaced` };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', MAY.readGroup)
  async show(@Param() { name }: NamePath): Promise<Answer> {
    return { view: <GroupPage {...await this.queries.execute(new GetGroup(name))} /> };
  }

  @PageRoute('POST', ':name/addition', MAY.addMember)
  addMember(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(name, `/${name}?notice=saved`, () =>
      this.commands.execute(
        new AddGroupMember(context, { name, accountName: accountNameIn(form) }),
      ),
    );
  }

  @PageRoute('POST', ':name/removal', MAY.removeMember)
  removeMember(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(name, `/${name}?notice=replaced`, () =>
      this.commands.execute(
        new ReplaceGroupPassword(context, {
          name,
          accountName: accountNameIn(form),
          reason: 'member-left',
        }),
      ),
    );
  }

  @PageRoute('POST', ':name/password', MAY.replaceGroupPassword)
  replacePassword(@Caller() context: Context, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(name, `/${name}?notice=replaced`, () =>
      this.commands.execute(new ReplaceGroupPassword(context, { name, reason: 'requested' })),
    );
  }

  @PageRoute('POST', ':name/closure', MAY.closeGroup)
  close(
    @Caller() context: Context,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    return this.change(name, '?notice=closed', () => {
      requireConfirmation(form);
      return this.commands.execute(new CloseGroup(context, { name }));
    });
  }

  private change(name: string, next: string, execute: () => Promise<unknown>): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await execute();
      return { redirect: `/console/groups${next}` };
    };
    return attempt(act, () => this.show({ name }));
  }
}
