import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  AssistedReset,
  ChangePassword,
  CheckPassword,
  CollectIssuedPassword,
  IssueInitialPassword,
  VerifyPassword,
  type CollectedPassword,
  type Expiry,
  type PasswordCheck,
} from '@passledger/commands';
import type { Verdict } from '@passledger/domain';
import {
  AssistedResetBody,
  Caller,
  ChangePasswordBody,
  EmptyBody,
  NamePath,
  offeredProof,
  PasswordCheckBody,
  TokenBody,
  VerificationBody,
} from '@passledger/http';
import { Route } from '../route';
import { isCountedFailure } from './verdicts';

@ApiTags('Passwords')
@Controller('v1')
export class PasswordsController {
  @Route(
    'POST',
    'accounts/:name/initial-password',
    IssueInitialPassword,
    201,
    'Issue an initial password, and mail its link',
  )
  issueInitialPassword(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<Expiry> {
    return caller.send(IssueInitialPassword, { accountName: path.name });
  }

  @Route('POST', 'claims', CollectIssuedPassword, 200, 'Collect an issued password, once')
  collectPassword(@Caller() caller: Caller, @Body() body: TokenBody): Promise<CollectedPassword> {
    return caller.send(CollectIssuedPassword, body);
  }

  @Route(
    'POST',
    'accounts/:name/password',
    ChangePassword,
    200,
    'Change a chosen password, or reset an expired one',
  )
  changePassword(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: ChangePasswordBody,
  ): Promise<Expiry> {
    return caller.send(ChangePassword, { ...body, accountName: path.name });
  }

  @Route(
    'POST',
    'accounts/:name/assisted-reset',
    AssistedReset,
    201,
    'Reset a password on proof of identity',
  )
  assistedReset(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Body() body: AssistedResetBody,
  ): Promise<Expiry> {
    const { onBehalfOf } = body;
    return caller.send(AssistedReset, {
      accountName: path.name,
      proof: offeredProof(body.proof),
      onBehalfOf,
    });
  }

  @Route('POST', 'verifications', VerifyPassword, 200, 'Verify a password', {
    keepsReply: isCountedFailure,
  })
  verifyPassword(@Caller() caller: Caller, @Body() body: VerificationBody): Promise<Verdict> {
    return caller.send(VerifyPassword, body);
  }

  @Route('POST', 'password-checks', CheckPassword, 200, 'Check a password against the standard', {
    ignoresIdempotencyKey: true,
  })
  checkPassword(@Caller() caller: Caller, @Body() body: PasswordCheckBody): Promise<PasswordCheck> {
    return caller.send(CheckPassword, { password: body.password, accountName: body.accountName });
  }
}
