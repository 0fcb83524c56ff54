import { Controller, Param } from '@nestjs/common';
import { CreateClient, RevokeClient, SetClientAddressRanges } from '@passledger/commands';
import {
  AddressRangesBody,
  Caller,
  ClientPath,
  CreateClientBody,
  validated,
  type Form,
} from '@passledger/http';
import { GetClient, ListClients } from '@passledger/projections';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { ClientPage, ClientsPage, KeyPage, NewClientPage } from './client-views';
import { requireConfirmation } from './for-good';
import { pageIn } from './table';

@Controller('console/clients')
export class ClientPages {
  @PageRoute('GET', '', ListClients)
  async list(@Caller() caller: Caller, @Fields() query: Form): Promise<Answer> {
    return {
      view: <ClientsPage {...await caller.send(ListClients, pageIn(query))} />,
    };
  }

  @PageRoute('GET', '_new', CreateClient)
  showNew(): Answer {
    return { view: <NewClientPage /> };
  }

  @PageRoute('POST', '_new', CreateClient)
  create(@Caller() caller: Caller, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateClientBody, {
        name: form.text('name'),
        roles: form.all('roles'),
        addressRanges: form.list('addressRanges'),
      });
      return {
        view: <KeyPage client={await caller.send(CreateClient, body)} />,
      };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':id', ListClients)
  async show(@Caller() caller: Caller, @Param() { id }: ClientPath): Promise<Answer> {
    return { view: <ClientPage {...await caller.send(GetClient, { id })} /> };
  }

  @PageRoute('POST', ':id/address-ranges', SetClientAddressRanges)
  setAddressRanges(
    @Caller() caller: Caller,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { addressRanges } = validated(AddressRangesBody, {
        addressRanges: form.list('addressRanges') ?? null,
      });
      await caller.send(SetClientAddressRanges, { id, addressRanges });
      return { redirect: `/console/clients/${id}?notice=saved` };
    };
    return attempt(act, () => this.show(caller, { id }));
  }

  @PageRoute('POST', ':id/revocation', RevokeClient)
  revoke(
    @Caller() caller: Caller,
    @Param() { id }: ClientPath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await caller.send(RevokeClient, { id });
      return { redirect: `/console/clients/${id}?notice=revoked` };
    };
    return attempt(act, () => this.show(caller, { id }));
  }
}
