import { Controller, Param } from '@nestjs/common';
import {
  AddGroupMember,
  CloseGroup,
  CreateGroup,
  RemoveGroupMember,
  ReplaceGroupPassword,
} from '@passledger/commands';
import { Caller, CreateGroupBody, NamePath, validated } from '@passledger/http';
import { GetGroup, ListGroups } from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { requireConfirmation } from '../components/irreversible-action';
import { accountNameIn } from '../components/members';
import { pageIn } from '../components/table';
import { toPage, type NoticeCode } from '../notices';
import { GroupPage, GroupsPage, NewGroupPage } from './group-views';

/** Clause 20. Only members ever see the password, in the portal. */
@Controller('console/groups')
export class GroupPages {
  @PageRoute('GET', '', ListGroups)
  async list(@Call() { caller, form: query }: Call): Promise<Answer> {
    return {
      view: <GroupsPage {...await caller.send(ListGroups, pageIn(query))} />,
    };
  }

  @PageRoute('GET', '_new', CreateGroup)
  showNew(): Answer {
    return { view: <NewGroupPage /> };
  }

  @PageRoute('POST', '_new', CreateGroup)
  create(@Call() { caller, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateGroupBody, {
        name: form.text('name'),
        justification: form.text('justification'),
        members: form.list('members') ?? [],
      });
      await caller.send(CreateGroup, body);
      return toPage(`/console/groups/${body.name}`, 'replaced');
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':name', GetGroup)
  async show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return { view: <GroupPage {...await caller.send(GetGroup, { name })} /> };
  }

  @PageRoute('POST', ':name/addition', AddGroupMember)
  addMember(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, 'saved', () =>
      caller.send(AddGroupMember, { name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/removal', RemoveGroupMember)
  removeMember(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, 'replaced', () =>
      caller.send(RemoveGroupMember, { name, accountName: accountNameIn(form) }),
    );
  }

  @PageRoute('POST', ':name/password', ReplaceGroupPassword)
  replacePassword(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return this.change(caller, name, 'replaced', () => caller.send(ReplaceGroupPassword, { name }));
  }

  @PageRoute('POST', ':name/closure', CloseGroup)
  close(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await caller.send(CloseGroup, { name });
      return toPage('/console/groups', 'closed');
    };
    return attempt(act, () => this.show(caller, { name }));
  }

  private change(
    caller: Caller,
    name: string,
    notice: NoticeCode,
    send: () => Promise<unknown>,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await send();
      return toPage(`/console/groups/${name}`, notice);
    };
    return attempt(act, () => this.show(caller, { name }));
  }
}
