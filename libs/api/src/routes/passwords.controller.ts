import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AssistedReset,
  ChangePassword,
  CollectIssuedPassword,
  IssueInitialPassword,
  VerifyPassword,
  type CollectedPassword,
  type Expiry,
} from '@passledger/commands';
import type { Verdict } from '@passledger/domain';
import {
  AssistedResetBody,
  Caller,
  ChangePasswordBody,
  EmptyBody,
  HttpController,
  NamePath,
  offeredProof,
  PasswordCheckBody,
  TokenBody,
  VerificationBody,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { CheckPassword, type PasswordCheck } from '@passledger/projections';
import { Route } from '../route';
import { isCountedFailure } from './verdicts';

@ApiTags('Passwords')
@Controller('v1')
export class PasswordsController extends HttpController {
  @Route('POST', 'accounts/:name/initial-password', {
    sends: IssueInitialPassword,
    status: 201,
    summary: 'Issue an initial password, and mail its link',
  })
  issueInitialPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<Expiry> {
    return this.bus.send(new IssueInitialPassword(context, { accountName: path.name }));
  }

  @Route('POST', 'claims', {
    sends: CollectIssuedPassword,
    summary: 'Collect an issued password, once',
  })
  collectPassword(@Caller() context: Context, @Body() body: TokenBody): Promise<CollectedPassword> {
    return this.bus.send(new CollectIssuedPassword(context, body));
  }

  @Route('POST', 'accounts/:name/password', {
    sends: ChangePassword,
    summary: 'Change a chosen password, or reset an expired one',
  })
  changePassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: ChangePasswordBody,
  ): Promise<Expiry> {
    return this.bus.send(new ChangePassword(context, { ...body, accountName: path.name }));
  }

  @Route('POST', 'accounts/:name/assisted-reset', {
    sends: AssistedReset,
    status: 201,
    summary: 'Reset a password on proof of identity',
  })
  assistedReset(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: AssistedResetBody,
  ): Promise<Expiry> {
    const { onBehalfOf } = body;
    return this.bus.send(
      new AssistedReset(context, {
        accountName: path.name,
        proof: offeredProof(body.proof),
        onBehalfOf,
      }),
    );
  }

  @Route('POST', 'verifications', {
    sends: VerifyPassword,
    keepsReply: isCountedFailure,
    summary: 'Verify a password',
  })
  verifyPassword(@Caller() context: Context, @Body() body: VerificationBody): Promise<Verdict> {
    return this.bus.send(new VerifyPassword(context, body));
  }

  @Route('POST', 'password-checks', {
    sends: CheckPassword,
    ignoresIdempotencyKey: true,
    summary: 'Check a password against the standard',
  })
  checkPassword(
    @Caller() context: Context,
    @Body() body: PasswordCheckBody,
  ): Promise<PasswordCheck> {
    return this.bus.send(
      new CheckPassword(context, { password: body.password, accountName: body.accountName }),
    );
  }
}
