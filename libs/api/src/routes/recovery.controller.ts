import { Body, Controller, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { RecoverPassword, RequestRecovery, type Expiry } from '@passledger/commands';
import {
  Caller,
  FailureLimiter,
  HttpController,
  RecoveryBody,
  RecoveryRequestBody,
  TokenBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { OpenRecoveryLink, type Recovery } from '@passledger/projections';
import type { FastifyRequest } from 'fastify';
import { Route } from '../route';

@ApiTags('Recovery')
@Controller('v1')
export class RecoveryController extends HttpController {
  constructor(private readonly limiter: FailureLimiter) {
    super();
  }

  @Route('POST', 'recovery-requests', {
    sends: RequestRecovery,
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
    return this.bus.send(new RequestRecovery(context, body));
  }

  @Route('POST', 'recovery-questions', {
    sends: OpenRecoveryLink,
    summary: 'Read the questions behind a recovery link',
  })
  openRecoveryLink(@Caller() context: Context, @Body() body: TokenBody): Promise<Recovery> {
    return this.bus.send(new OpenRecoveryLink(context, { token: body.token }));
  }

  @Route('POST', 'recoveries', {
    sends: RecoverPassword,
    spendsLink: true,
    summary: 'Choose a password with a recovery link and the answers',
  })
  recoverPassword(@Caller() context: Context, @Body() body: RecoveryBody): Promise<Expiry> {
    return this.bus.send(new RecoverPassword(context, body));
  }
}
