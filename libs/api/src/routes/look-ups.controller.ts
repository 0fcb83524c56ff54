import { Body, Controller, Query, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  Caller,
  LinesBody,
  SuspensionPreviewBody,
  accountsAsCsv,
  AccountsCsvQuery,
} from '@passledger/http';
import type { Administrators } from '@passledger/projections';
import {
  GetAdministrators,
  GetReadiness,
  ListAccounts,
  PreviewSuspension,
  ResolveAccounts,
  type Readiness,
  type ResolvedLine,
  type SuspensionPreview,
} from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Accounts')
@Controller('v1')
export class LookUpsController {
  @Route('GET', 'accounts.csv', ListAccounts, 200, 'Download the account list for a spreadsheet')
  downloadAccounts(
    @Caller() caller: Caller,
    @Query() query: AccountsCsvQuery,
  ): Promise<StreamableFile> {
    return accountsAsCsv(caller, query);
  }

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

  @Route(
    'POST',
    'suspension-previews',
    PreviewSuspension,
    200,
    'See which systems of a suspension are not registered',
    { ignoresIdempotencyKey: true },
  )
  previewSuspension(
    @Caller() caller: Caller,
    @Body() body: SuspensionPreviewBody,
  ): Promise<SuspensionPreview> {
    return caller.send(PreviewSuspension, body);
  }

  @Route('GET', 'readiness', GetReadiness, 200, 'List what is unfit for real use')
  getReadiness(@Caller() caller: Caller): Promise<Readiness> {
    return caller.send(GetReadiness, {});
  }
}
