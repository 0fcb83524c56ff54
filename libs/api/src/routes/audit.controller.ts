import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Recorded } from '@passledger/domain';
import {
  Caller,
  HttpController,
  NamePath,
  PageQuery,
  resetsAsCsv,
  ResetsCsvQuery,
  ResetsQuery,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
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
export class AuditController extends HttpController {
  @Route('GET', 'audit/resets', { sends: ListResets, summary: 'Read the reset log' })
  listResets(@Caller() context: Context, @Query() query: ResetsQuery): Promise<Page<Reset>> {
    return this.bus.send(new ListResets(context, query));
  }

  @Route('GET', 'audit/resets.csv', {
    sends: ListResets,
    summary: 'Download the reset log for a spreadsheet',
  })
  downloadResets(
    @Caller() context: Context,
    @Query() query: ResetsCsvQuery,
  ): Promise<StreamableFile> {
    return resetsAsCsv(this.bus, context, query);
  }

  @Route('GET', 'audit/events', { sends: ListEvents, summary: 'Read the whole log' })
  listEvents(@Caller() context: Context, @Query() page: PageQuery): Promise<Page<Recorded>> {
    return this.bus.send(new ListEvents(context, page));
  }

  @Route('GET', 'accounts/:name/events', {
    sends: ListEvents,
    summary: 'Read the stream of an account',
  })
  listAccountEvents(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<Recorded>> {
    return this.bus.send(new ListEvents(context, { ...page, accountName: path.name }));
  }

  @Route('GET', 'dashboard', {
    sends: GetDashboard,
    summary: 'Read the counts for a dashboard',
  })
  getDashboard(@Caller() context: Context): Promise<Dashboard> {
    return this.bus.send(new GetDashboard(context, {}));
  }
}
