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
  ClientsQuery,
  CreateClientBody,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import { ListClients, type ClientSummary } from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Clients')
@Controller('v1/clients')
export class ClientsController {
  @Route('POST', '', CreateClient, 201, 'Create an API client; its key is shown once')
  createClient(@Caller() caller: Caller, @Body() body: CreateClientBody): Promise<CreatedClient> {
    return caller.send(CreateClient, body);
  }

  @Route('GET', '', ListClients, 200, 'List API clients')
  listClients(
    @Caller() caller: Caller,
    @Query() query: ClientsQuery,
  ): Promise<Page<ClientSummary>> {
    return caller.send(ListClients, query);
  }

  @Route('PUT', ':id/address-ranges', SetClientAddressRanges, 204, 'Tie a client to address ranges')
  setClientAddressRanges(
    @Caller() caller: Caller,
    @Param() path: ClientPath,
    @Body() body: AddressRangesBody,
  ): Promise<undefined> {
    return caller.send(SetClientAddressRanges, { ...body, id: path.id });
  }

  @Route('DELETE', ':id', RevokeClient, 204, 'Revoke a client')
  revokeClient(@Caller() caller: Caller, @Param() path: ClientPath): Promise<undefined> {
    return caller.send(RevokeClient, path);
  }
}
