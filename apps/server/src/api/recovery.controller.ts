import { Body, Controller, Req } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  OpenRecoveryLink,
  RecoverPassword,
  RequestRecovery,
  type Expiry,
  type Recovery,
} from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';
import { FailureLimiter } from '../http/failure-limiter';
import { Field, name, Nested, secret } from '../http/fields';
import { Caller, Route } from '../http/route';
import { TokenBody } from './passwords.requests';
import { QuestionAndAnswer } from './requests';

export class RecoveryRequestBody {
  @Field(name) accountName!: string;
}

export class RecoveryBody extends TokenBody {
  @Nested(QuestionAndAnswer, { optional: true, count: [0, 10] }) answers: QuestionAndAnswer[] = [];
  @Field(secret) newPassword!: string;
}

@ApiTags('Recovery')
@Controller('v1')
export class RecoveryController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly limiter: FailureLimiter,
  ) {}

  @Route('POST', 'recovery-requests', {
    access: 'anyone',
    status: 202,
    summary: 'Ask for a recovery link; the answer is the same for any name',
  })
  requestRecovery(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Body() body: RecoveryRequestBody,
  ): Promise<undefined> {
    // It may never be seen to fail, so every one counts.
    this.limiter.count(request);
    return this.commands.execute(new RequestRecovery(context, body));
  }

  @Route('POST', 'recovery-questions', {
    access: 'anyone',
    summary: 'Read the questions behind a recovery link',
  })
  openRecoveryLink(@Body() body: TokenBody): Promise<Recovery> {
    return this.queries.execute(new OpenRecoveryLink(body.token));
  }

  @Route('POST', 'recoveries', {
    access: 'anyone',
    spendsLink: true,
    summary: 'Choose a password with a recovery link and the answers',
  })
  recoverPassword(@Caller() context: Context, @Body() body: RecoveryBody): Promise<Expiry> {
    return this.commands.execute(new RecoverPassword(context, body));
  }
}
