import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, LinesBody } from '@passledger/http';
import {
  GetAdministrators,
  ResolveAccounts,
  type Administrators,
  type ResolvedLine,
} from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Accounts')
@Controller('v1')
export class LookUpsController {
  @Route(
    'POST',
    'account-lookups',
    ResolveAccounts,
    200,
    'Turn lines of account names and mail addresses into accounts',
    { ignoresIdempotencyKey: true },
  )
  async resolveAccounts(
    @Caller() caller: Caller,
    @Body() body: LinesBody,
  ): Promise<{ items: ResolvedLine[] }> {
    return { items: await caller.send(ResolveAccounts, body) };
  }

  @Route(
    'GET',
    'administrators',
    GetAdministrators,
    200,
    'List the people and keys that hold admin',
  )
  getAdministrators(@Caller() caller: Caller): Promise<Administrators> {
    return caller.send(GetAdministrators, {});
  }
}
