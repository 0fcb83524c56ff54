import { Controller, Param } from '@nestjs/common';
import { CreateClient, RevokeClient, SetClientAddressRanges } from '@passledger/commands';
import {
  AddressRangesBody,
  Caller,
  ClientPath,
  CreateClientBody,
  HttpController,
  validated,
  type Form,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { GetClient, ListClients } from '@passledger/projections';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { ClientPage, ClientsPage, KeyPage, NewClientPage } from './client-views';
import { requireConfirmation } from './for-good';
import { pageIn } from './table';

@Controller('console/clients')
export class ClientPages extends HttpController {
  @PageRoute('GET', '', ListClients)
  async list(@Caller() context: Context, @Fields() query: Form): Promise<Answer> {
    return {
      view: <ClientsPage {...await this.bus.send(new ListClients(context, pageIn(query)))} />,
    };
  }

  @PageRoute('GET', '_new', CreateClient)
  showNew(): Answer {
    return { view: <NewClientPage /> };
  }

  @PageRoute('POST', '_new', CreateClient)
  create(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateClientBody, {
        name: form.text('name'),
        roles: form.all('roles'),
        addressRanges: form.list('addressRanges'),
      });
      return {
        view: <KeyPage client={await this.bus.send(new CreateClient(context, body))} />,
      };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':id', ListClients)
  async show(@Caller() context: Context, @Param() { id }: ClientPath): Promise<Answer> {
    return { view: <ClientPage {...await this.bus.send(new GetClient(context, { id }))} /> };
  }

  @PageRoute('POST', ':id/address-ranges', SetClientAddressRanges)
  setAddressRanges(
    @Caller() context: Context,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { addressRanges } = validated(AddressRangesBody, {
        addressRanges: form.list('addressRanges') ?? null,
      });
      await this.bus.send(new SetClientAddressRanges(context, { id, addressRanges }));
      return { redirect: `/console/clients/${id}?notice=saved` };
    };
    return attempt(act, () => this.show(context, { id }));
  }

  @PageRoute('POST', ':id/revocation', RevokeClient)
  revoke(
    @Caller() context: Context,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await this.bus.send(new RevokeClient(context, { id }));
      return { redirect: `/console/clients/${id}?notice=revoked` };
    };
    return attempt(act, () => this.show(context, { id }));
  }
}
