import { Controller, Param } from '@nestjs/common';
import { CreateClient, RevokeClient, SetClientAddressRanges } from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import { GetClient, ListClients } from '@passledger/projections';
import { AddressRangesBody, ClientPath, CreateClientBody } from '../../api/clients.controller';
import type { Form } from '../../http/form';
import { Caller } from '../../http/route';
import { validated } from '../../http/validation';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { Pages } from '../pages';
import { ClientPage, ClientsPage, KeyPage, NewClientPage } from './client-views';
import { requireConfirmation } from './for-good';
import { MAY } from './may';
import { pageIn } from './table';

@Controller('console/clients')
export class ClientPages extends Pages {
  @PageRoute('GET', '', MAY.readClients)
  async list(@Fields() query: Form): Promise<Answer> {
    return {
      view: <ClientsPage {...await this.queries.execute(new ListClients(pageIn(query)))} />,
    };
  }

  @PageRoute('GET', '_new', MAY.createClient)
  showNew(): Answer {
    return { view: <NewClientPage /> };
  }

  @PageRoute('POST', '_new', MAY.createClient)
  create(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateClientBody, {
        name: form.text('name'),
        roles: form.all('roles'),
        addressRanges: form.list('addressRanges'),
      });
      return {
        view: <KeyPage client={await this.commands.execute(new CreateClient(context, body))} />,
      };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':id', MAY.readClients)
  async show(@Param() { id }: ClientPath): Promise<Answer> {
    return { view: <ClientPage {...await this.queries.execute(new GetClient(id))} /> };
  }

  @PageRoute('POST', ':id/address-ranges', MAY.setAddressRanges)
  setAddressRanges(
    @Caller() context: Context,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { addressRanges } = validated(AddressRangesBody, {
        addressRanges: form.list('addressRanges') ?? null,
      });
      await this.commands.execute(new SetClientAddressRanges(context, { id, addressRanges }));
      return { redirect: `/console/clients/${id}?notice=saved` };
    };
    return attempt(act, () => this.show({ id }));
  }

  @PageRoute('POST', ':id/revocation', MAY.revokeClient)
  revoke(
    @Caller() context: Context,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await this.commands.execute(new RevokeClient(context, { id }));
      return { redirect: `/console/clients/${id}?notice=revoked` };
    };
    return attempt(act, () => this.show({ id }));
  }
}
