import { Body, Controller, Param } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  ReinstateAccess,
  ReportCompromise,
  ReportCompromises,
  SuspendAccess,
  type CompromiseOutcome,
} from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import { Field, flag, listOf, name, OPTIONAL } from '../http/fields';
import { Caller, Route } from '../http/route';
import { NamePath, reason } from './requests';

const systemNames = listOf(name, 1, 100);

export class SuspensionBody {
  @Field(reason) reason!: string;
  @Field(systemNames, { optional: true, description: 'Left out: all access.' }) systems?: string[];
}

export class ReinstatementBody {
  @Field(reason, OPTIONAL) reason?: string;
  @Field(systemNames, { optional: true, description: 'Left out: every suspension.' })
  systems?: string[];
}

export class CompromiseBody {
  @Field(reason) reason!: string;
  @Field(flag, OPTIONAL) revoke = false;
}

export class CompromisesBody extends CompromiseBody {
  @Field(listOf(name, 1, 1000)) accountNames!: string[];
}

@ApiTags('Incidents')
@Controller('v1')
export class IncidentsController {
  constructor(private readonly commands: CommandBus) {}

  @Route('POST', 'accounts/:name/suspension', {
    access: ['security'],
    status: 201,
    summary: 'Suspend access, wholly or for named systems',
  })
  suspendAccess(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: SuspensionBody,
  ): Promise<{ accountName: string }> {
    return this.commands.execute(new SuspendAccess(context, { ...body, accountName: path.name }));
  }

  @Route('DELETE', 'accounts/:name/suspension', {
    access: ['security'],
    status: 204,
    summary: 'Reinstate access',
  })
  reinstateAccess(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: ReinstatementBody,
  ): Promise<undefined> {
    return this.commands.execute(new ReinstateAccess(context, { ...body, accountName: path.name }));
  }

  @Route('POST', 'accounts/:name/compromise-reports', {
    access: ['security'],
    status: 201,
    summary: 'Report a password as compromised',
  })
  reportCompromise(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: CompromiseBody,
  ): Promise<{ accountName: string }> {
    return this.commands.execute(
      new ReportCompromise(context, { ...body, accountName: path.name }),
    );
  }

  @Route('POST', 'compromise-reports', {
    access: ['security'],
    keepsReply: ({ items }: { items: CompromiseOutcome[] }) =>
      items.every(({ outcome }) => outcome !== 'failed'),
    summary: 'Report many passwords as compromised',
  })
  async reportCompromises(
    @Caller() context: Context,
    @Body() body: CompromisesBody,
  ): Promise<{ items: CompromiseOutcome[] }> {
    return { items: await this.commands.execute(new ReportCompromises(context, body)) };
  }
}
