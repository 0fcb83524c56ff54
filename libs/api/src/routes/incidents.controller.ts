import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  ReinstateAccess,
  ReportCompromise,
  ReportCompromises,
  SuspendAccess,
  type CompromiseOutcome,
} from '@passledger/commands';
import {
  Caller,
  CompromiseBody,
  CompromisesBody,
  HttpController,
  NamePath,
  ReinstatementBody,
  SuspensionBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { Route } from '../route';

@ApiTags('Incidents')
@Controller('v1')
export class IncidentsController extends HttpController {
  @Route('POST', 'accounts/:name/suspension', {
    sends: SuspendAccess,
    status: 201,
    summary: 'Suspend access, wholly or for named systems',
  })
  suspendAccess(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: SuspensionBody,
  ): Promise<{ accountName: string }> {
    return this.bus.send(new SuspendAccess(context, { ...body, accountName: path.name }));
  }

  @Route('DELETE', 'accounts/:name/suspension', {
    sends: ReinstateAccess,
    status: 204,
    summary: 'Reinstate access',
  })
  reinstateAccess(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: ReinstatementBody,
  ): Promise<undefined> {
    return this.bus.send(new ReinstateAccess(context, { ...body, accountName: path.name }));
  }

  @Route('POST', 'accounts/:name/compromise-reports', {
    sends: ReportCompromise,
    status: 201,
    summary: 'Report a password as compromised',
  })
  reportCompromise(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: CompromiseBody,
  ): Promise<{ accountName: string }> {
    return this.bus.send(new ReportCompromise(context, { ...body, accountName: path.name }));
  }

  @Route('POST', 'compromise-reports', {
    sends: ReportCompromises,
    keepsReply: ({ items }: { items: CompromiseOutcome[] }) =>
      items.every(({ outcome }) => outcome !== 'failed'),
    summary: 'Report many passwords as compromised',
  })
  async reportCompromises(
    @Caller() context: Context,
    @Body() body: CompromisesBody,
  ): Promise<{ items: CompromiseOutcome[] }> {
    return { items: await this.bus.send(new ReportCompromises(context, body)) };
  }
}
