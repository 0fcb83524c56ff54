import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Recorded } from '@passledger/domain';
import {
  Caller,
  NamePath,
  PageQuery,
  resetsAsCsv,
  ResetsCsvQuery,
  ResetsQuery,
} from '@passledger/http';
import {
  GetDashboard,
  ListEvents,
  ListResets,
  type Dashboard,
  type Page,
  type Reset,
} from '@passledger/projections';
import { Route } from '../route';

@ApiTags('Audit')
@Controller('v1')
export class AuditController {
  @Route('GET', 'audit/resets', ListResets, 200, 'Read the reset log')
  listResets(@Caller() caller: Caller, @Query() query: ResetsQuery): Promise<Page<Reset>> {
    return caller.send(ListResets, query);
  }

  @Route('GET', 'audit/resets.csv', ListResets, 200, 'Download the reset log for a spreadsheet')
  downloadResets(
    @Caller() caller: Caller,
    @Query() query: ResetsCsvQuery,
  ): Promise<StreamableFile> {
    return resetsAsCsv(caller, query);
  }

  @Route('GET', 'audit/events', ListEvents, 200, 'Read the whole log')
  listEvents(@Caller() caller: Caller, @Query() page: PageQuery): Promise<Page<Recorded>> {
    return caller.send(ListEvents, page);
  }

  @Route('GET', 'accounts/:name/events', ListEvents, 200, 'Read the stream of an account')
  listAccountEvents(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<Recorded>> {
    return caller.send(ListEvents, { ...page, accountName: path.name });
  }

  @Route('GET', 'dashboard', GetDashboard, 200, 'Read the counts for a dashboard')
  getDashboard(@Caller() caller: Caller): Promise<Dashboard> {
    return caller.send(GetDashboard, {});
  }
}
