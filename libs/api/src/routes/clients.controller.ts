import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  CreateClient,
  RevokeClient,
  SetClientAddressRanges,
  type CreatedClient,
} from '@passledger/commands';
import {
  AddressRangesBody,
  Caller,
  ClientPath,
  CreateClientBody,
  HttpController,
  PageQuery,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { ListClients, type ClientSummary, type Page } from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Clients')
@Controller('v1/clients')
export class ClientsController extends HttpController {
  @Route('POST', '', {
    sends: CreateClient,
    status: 201,
    summary: 'Create an API client; its key is shown once',
  })
  createClient(@Caller() context: Context, @Body() body: CreateClientBody): Promise<CreatedClient> {
    return this.bus.send(new CreateClient(context, body));
  }

  @Route('GET', '', { sends: ListClients, summary: 'List API clients' })
  listClients(@Caller() context: Context, @Query() page: PageQuery): Promise<Page<ClientSummary>> {
    return this.bus.send(new ListClients(context, page));
  }

  @Route('PUT', ':id/address-ranges', {
    sends: SetClientAddressRanges,
    status: 204,
    summary: 'Tie a client to address ranges',
  })
  setClientAddressRanges(
    @Caller() context: Context,
    @Param() path: ClientPath,
    @Body() body: AddressRangesBody,
  ): Promise<undefined> {
    return this.bus.send(new SetClientAddressRanges(context, { ...body, id: path.id }));
  }

  @Route('DELETE', ':id', { sends: RevokeClient, status: 204, summary: 'Revoke a client' })
  revokeClient(@Caller() context: Context, @Param() path: ClientPath): Promise<undefined> {
    return this.bus.send(new RevokeClient(context, path));
  }
}
