import { Body, Controller, Param, Query } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  CreateClient,
  RevokeClient,
  SetClientAddressRanges,
  type CreatedClient,
} from '@passledger/commands';
import { ROLES, type Role } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { ListClients, type ClientSummary, type Page } from '@passledger/projections';
import { addressRange, Field, line, listOf, name, oneOf, OPTIONAL } from '../http/fields';
import { Caller, Route } from '../http/route';
import { PageQuery } from './requests';

const addressRanges = listOf(addressRange, 1, 100);

export class CreateClientBody {
  @Field(line(100)) name!: string;
  @Field(listOf(oneOf(ROLES), 1, ROLES.length)) roles!: Role[];
  @Field(addressRanges, OPTIONAL) addressRanges?: string[];
}

export class AddressRangesBody {
  @Field(addressRanges, { nullable: true, description: 'Null: any address.' }) addressRanges!:
    string[] | null;
}

export class ClientPath {
  @Field(name) id!: string;
}

@ApiTags('Clients')
@Controller('v1/clients')
export class ClientsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', '', {
    access: ['admin'],
    status: 201,
    summary: 'Create an API client; its key is shown once',
  })
  createClient(@Caller() context: Context, @Body() body: CreateClientBody): Promise<CreatedClient> {
    return this.commands.execute(new CreateClient(context, body));
  }

  @Route('GET', '', { access: ['auditor'], summary: 'List API clients' })
  listClients(@Query() page: PageQuery): Promise<Page<ClientSummary>> {
    return this.queries.execute(new ListClients(page));
  }

  @Route('PUT', ':id/address-ranges', {
    access: ['admin'],
    status: 204,
    summary: 'Tie a client to address ranges',
  })
  setClientAddressRanges(
    @Caller() context: Context,
    @Param() path: ClientPath,
    @Body() body: AddressRangesBody,
  ): Promise<undefined> {
    return this.commands.execute(new SetClientAddressRanges(context, { ...body, id: path.id }));
  }

  @Route('DELETE', ':id', { access: ['admin'], status: 204, summary: 'Revoke a client' })
  revokeClient(@Caller() context: Context, @Param() path: ClientPath): Promise<undefined> {
    return this.commands.execute(new RevokeClient(context, path));
  }
}
