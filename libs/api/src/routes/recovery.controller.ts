import { Body, Controller, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { RecoverPassword, RequestRecovery, type Expiry } from '@passledger/commands';
import {
  Caller,
  FailureLimiter,
  RecoveryBody,
  RecoveryRequestBody,
  TokenBody,
} from '@passledger/http';
import { OpenRecoveryLink, type Recovery } from '@passledger/queries';
import type { FastifyRequest } from 'fastify';
import { Route } from '../route';

@ApiTags('Recovery')
@Controller('v1')
export class RecoveryController {
  constructor(private readonly limiter: FailureLimiter) {}

  @Route(
    'POST',
    'recovery-requests',
    RequestRecovery,
    202,
    'Ask for a recovery link; the answer is the same for any name',
  )
  requestRecovery(
    @Caller() caller: Caller,
    @Req() request: FastifyRequest,
    @Body() body: RecoveryRequestBody,
  ): Promise<undefined> {
    // The answer never shows a failure, so every request counts against the address.
    this.limiter.count(request);
    return caller.send(RequestRecovery, body);
  }

  @Route(
    'POST',
    'recovery-questions',
    OpenRecoveryLink,
    200,
    'Read the questions behind a recovery link',
  )
  openRecoveryLink(@Caller() caller: Caller, @Body() body: TokenBody): Promise<Recovery> {
    return caller.send(OpenRecoveryLink, { token: body.token });
  }

  @Route(
    'POST',
    'recoveries',
    RecoverPassword,
    200,
    'Choose a password with a recovery link and the answers',
    { spendsLink: true },
  )
  recoverPassword(@Caller() caller: Caller, @Body() body: RecoveryBody): Promise<Expiry> {
    return caller.send(RecoverPassword, body);
  }
}
