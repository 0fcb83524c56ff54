import { Controller, Inject, Param } from '@nestjs/common';
import { CreateClient, RevokeClient, SetClientAddressRanges } from '@passledger/commands';
import { startOfDay } from '@passledger/domain';
import {
  AddressRangesBody,
  Caller,
  ClientPath,
  ClientsQuery,
  CreateClientBody,
  HTTP_SETTINGS,
  validated,
  type HttpSettings,
} from '@passledger/http';
import { GetClient, ListClients } from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { lastAdministratorKey } from '../accounts/last-administrator';
import { listing } from '../components/filters';
import { requireConfirmation } from '../components/irreversible-action';
import { confirmPassword } from '../components/own-password';
import { pageIn } from '../components/table';
import { afterWarnings } from '../components/warnings';
import { toPage } from '../notices';
import { ClientPage, ClientsPage, KeyPage, NewClientPage } from './client-views';

@Controller('console/clients')
export class ClientPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', '', ListClients)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    const unusedSince = startOfDay(query.text('unusedSince'), this.settings.timeZone);
    return listing(
      () => caller.send(ListClients, validated(ClientsQuery, { ...pageIn(query), unusedSince })),
      (page) => <ClientsPage {...page} />,
    );
  }

  @PageRoute('GET', '_new', CreateClient)
  showNew(): Answer {
    return { view: <NewClientPage /> };
  }

  @PageRoute('POST', '_new', CreateClient)
  create(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateClientBody, {
        name: form.text('name'),
        roles: form.all('roles'),
        system: form.text('system'),
        addressRanges: form.list('addressRanges'),
      });
      await confirmPassword(caller, session, form);
      return {
        view: <KeyPage client={await caller.send(CreateClient, body)} />,
      };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':id', ListClients)
  show(@Caller() caller: Caller, @Param() { id }: ClientPath): Promise<Answer> {
    return this.page(caller, id);
  }

  @PageRoute('POST', ':id/address-ranges', SetClientAddressRanges)
  setAddressRanges(@Call() { caller, form }: Call, @Param() { id }: ClientPath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { addressRanges } = validated(AddressRangesBody, {
        addressRanges: form.list('addressRanges') ?? null,
      });
      await caller.send(SetClientAddressRanges, { id, addressRanges });
      return toPage(`/console/clients/${id}`, 'saved');
    };
    return attempt(act, () => this.show(caller, { id }));
  }

  @PageRoute('POST', ':id/revocation', RevokeClient)
  revoke(@Call() { caller, form }: Call, @Param() { id }: ClientPath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await caller.send(RevokeClient, { id });
      return toPage(`/console/clients/${id}`, 'revoked');
    };
    return afterWarnings(
      form,
      (warnings) => this.page(caller, id, warnings),
      async () => ({ warnings: await lastAdministratorKey(caller, id), act }),
    );
  }

  private async page(caller: Caller, id: string, warnings?: readonly string[]): Promise<Answer> {
    return { view: <ClientPage {...await caller.send(GetClient, { id })} warnings={warnings} /> };
  }
}
