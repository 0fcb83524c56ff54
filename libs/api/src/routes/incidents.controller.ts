import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  ReinstateAccess,
  ReportCompromise,
  ReportCompromises,
  SuspendAccess,
  type CompromiseOutcome,
  type Reported,
  type Suspended,
} from '@passledger/commands';
import {
  Caller,
  CompromiseBody,
  CompromisesBody,
  NamePath,
  ReinstatementBody,
  SuspensionBody,
} from '@passledger/http';
import { Route } from '../route';

@ApiTags('Incidents')
@Controller('v1')
export class IncidentsController {
  @Route(
    'POST',
    'accounts/:name/suspension',
    SuspendAccess,
    201,
    'Suspend access, wholly or for named systems',
  )
  suspendAccess(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: SuspensionBody,
  ): Promise<Suspended> {
    return caller.send(SuspendAccess, { ...body, accountName: path.name });
  }

  @Route('DELETE', 'accounts/:name/suspension', ReinstateAccess, 204, 'Reinstate access')
  async reinstateAccess(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: ReinstatementBody,
  ): Promise<undefined> {
    await caller.send(ReinstateAccess, { ...body, accountName: path.name });
  }

  @Route(
    'POST',
    'accounts/:name/compromise-reports',
    ReportCompromise,
    201,
    'Report a password as compromised',
  )
  reportCompromise(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: CompromiseBody,
  ): Promise<Reported> {
    return caller.send(ReportCompromise, { ...body, accountName: path.name });
  }

  @Route(
    'POST',
    'compromise-reports',
    ReportCompromises,
    200,
    'Report many passwords as compromised',
    {
      keepsReply: ({ items }: { items: CompromiseOutcome[] }) =>
        items.every(({ outcome }) => outcome !== 'failed'),
    },
  )
  async reportCompromises(
    @Caller() caller: Caller,
    @Body() body: CompromisesBody,
  ): Promise<{ items: CompromiseOutcome[] }> {
    return { items: await caller.send(ReportCompromises, body) };
  }
}
