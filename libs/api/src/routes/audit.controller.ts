import { Controller, Inject, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { requireNoSteps, type Session } from '@passledger/commands';
import type { Recorded } from '@passledger/domain';
import {
  AccessQuery,
  Caller,
  DormantAccountsQuery,
  EventsQuery,
  HTTP_SETTINGS,
  NamePath,
  PageQuery,
  PortalSession,
  resetsAsCsv,
  ResetsCsvQuery,
  ResetsQuery,
  SinceQuery,
  trendsAsCsv,
  TrendsCsvQuery,
  TrendsQuery,
  type HttpSettings,
} from '@passledger/http';
import type { Page, Sources, TrendPeriod } from '@passledger/projections';
import {
  GetAccountUse,
  GetDashboard,
  ListAccess,
  ListDormantAccounts,
  ListEvents,
  ListOwnSignIns,
  ListPasswordUses,
  ListResets,
  ListTrends,
  type AccessPage,
  type AccountUse,
  type Dashboard,
  type LastUse,
  type Reset,
  type SignInRow,
} from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Audit')
@Controller('v1')
export class AuditController {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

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
  listEvents(@Caller() caller: Caller, @Query() query: EventsQuery): Promise<Page<Recorded>> {
    return caller.send(ListEvents, query);
  }

  @Route('GET', 'accounts/:name/events', ListEvents, 200, 'Read the stream of an account')
  listAccountEvents(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<Recorded>> {
    return caller.send(ListEvents, { ...page, accountName: path.name });
  }

  @Route('GET', 'audit/access', ListAccess, 200, 'Read the access record')
  listAccess(@Caller() caller: Caller, @Query() query: AccessQuery): Promise<AccessPage> {
    return caller.send(ListAccess, query);
  }

  @Route('GET', 'audit/dormant-accounts', ListDormantAccounts, 200, 'List dormant accounts')
  listDormantAccounts(
    @Caller() caller: Caller,
    @Query() query: DormantAccountsQuery,
  ): Promise<Page<LastUse>> {
    return caller.send(ListDormantAccounts, query);
  }

  @Route(
    'GET',
    'accounts/:name/use',
    GetAccountUse,
    200,
    'Read its last use, and what keeps failing',
  )
  getAccountUse(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() query: SinceQuery,
  ): Promise<AccountUse> {
    return caller.send(GetAccountUse, { ...query, accountName: path.name });
  }

  @Route(
    'GET',
    'accounts/:name/password-uses',
    ListPasswordUses,
    200,
    'See where its password was used',
  )
  listPasswordUses(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() query: SinceQuery,
  ): Promise<Sources> {
    return caller.send(ListPasswordUses, { ...query, accountName: path.name });
  }

  @Route('GET', 'portal/sign-ins', ListOwnSignIns, 200, 'List your own recent sign-ins')
  listOwnSignIns(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Query() page: PageQuery,
  ): Promise<Page<SignInRow>> {
    requireNoSteps(session);
    return caller.send(ListOwnSignIns, { ...page, accountName: session.accountName });
  }

  @Route('GET', 'dashboard', GetDashboard, 200, 'Read the counts for a dashboard')
  getDashboard(@Caller() caller: Caller): Promise<Dashboard> {
    return caller.send(GetDashboard, {});
  }

  @Route('GET', 'trends', ListTrends, 200, 'Read the counts of each past day, week or month')
  listTrends(@Caller() caller: Caller, @Query() query: TrendsQuery): Promise<Page<TrendPeriod>> {
    const { timeZone = this.settings.timeZone, ...others } = query;
    return caller.send(ListTrends, { ...others, timeZone });
  }

  @Route('GET', 'trends.csv', ListTrends, 200, 'Download those counts for a spreadsheet')
  downloadTrends(
    @Caller() caller: Caller,
    @Query() query: TrendsCsvQuery,
  ): Promise<StreamableFile> {
    const { timeZone = this.settings.timeZone, ...others } = query;
    return trendsAsCsv(caller, { ...others, timeZone });
  }
}
