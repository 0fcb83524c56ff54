import { Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags, OmitType } from '@nestjs/swagger';
import type { Instant, Recorded } from '@passledger/domain';
import {
  GetDashboard,
  ListEvents,
  ListResets,
  RESET_KINDS,
  type Dashboard,
  type Page,
  type Reset,
  type ResetKind,
} from '@passledger/projections';
import { Field, line, name, oneOf, OPTIONAL, time } from '../http/fields';
import { Route } from '../http/route';
import { NamePath, PageQuery } from './requests';
import { resetsAsCsv } from './resets-csv';

export class ResetsQuery extends PageQuery {
  @Field(name, OPTIONAL) account?: string;
  @Field(line(100), { optional: true, description: 'Who conducted it.' }) operator?: string;
  @Field(oneOf(RESET_KINDS), OPTIONAL) kind?: ResetKind;
  @Field(time(), OPTIONAL) from?: Instant;
  @Field(time(1), {
    optional: true,
    description: 'Exclusive; a date alone takes in that whole day.',
  })
  to?: Instant;
  @Field(oneOf(['oldest', 'newest']), OPTIONAL) order?: 'oldest' | 'newest';
}

export class ResetsCsvQuery extends OmitType(ResetsQuery, ['limit', 'cursor']) {}

@ApiTags('Audit')
@Controller('v1')
export class AuditController {
  constructor(private readonly queries: QueryBus) {}

  @Route('GET', 'audit/resets', { access: ['auditor'], summary: 'Read the reset log' })
  listResets(@Query() query: ResetsQuery): Promise<Page<Reset>> {
    return this.queries.execute(new ListResets(query));
  }

  @Route('GET', 'audit/resets.csv', {
    access: ['auditor'],
    summary: 'Download the reset log for a spreadsheet',
  })
  downloadResets(@Query() query: ResetsCsvQuery): Promise<StreamableFile> {
    return resetsAsCsv(this.queries, query);
  }

  @Route('GET', 'audit/events', { access: ['auditor'], summary: 'Read the whole log' })
  listEvents(@Query() page: PageQuery): Promise<Page<Recorded>> {
    return this.queries.execute(new ListEvents(page));
  }

  @Route('GET', 'accounts/:name/events', {
    access: ['auditor'],
    summary: 'Read the stream of an account',
  })
  listAccountEvents(@Param() path: NamePath, @Query() page: PageQuery): Promise<Page<Recorded>> {
    return this.queries.execute(new ListEvents(page, path.name));
  }

  @Route('GET', 'dashboard', {
    access: ['viewer', 'auditor', 'helpdesk', 'security'],
    summary: 'Read the counts for a dashboard',
  })
  getDashboard(): Promise<Dashboard> {
    return this.queries.execute(new GetDashboard());
  }
}
