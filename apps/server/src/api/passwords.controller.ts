import { Body, Controller, Param } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  AssistedReset,
  ChangePassword,
  CheckPassword,
  CollectIssuedPassword,
  IssueInitialPassword,
  refusingAs,
  VerifyPassword,
  type CollectedPassword,
  type Expiry,
  type PasswordCheck,
} from '@passledger/commands';
import { WRONG_CREDENTIALS, type Verdict } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { Caller, Route } from '../http/route';
import {
  AssistedResetBody,
  ChangePasswordBody,
  offeredProof,
  PasswordCheckBody,
  TokenBody,
  VerificationBody,
} from './passwords.requests';
import { EmptyBody, NamePath } from './requests';
import { isCountedFailure } from './verdicts';

@ApiTags('Passwords')
@Controller('v1')
export class PasswordsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Route('POST', 'accounts/:name/initial-password', {
    access: ['provisioner'],
    status: 201,
    summary: 'Issue an initial password, and mail its link',
  })
  issueInitialPassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() _: EmptyBody,
  ): Promise<Expiry> {
    return this.commands.execute(new IssueInitialPassword(context, { accountName: path.name }));
  }

  @Route('POST', 'claims', { access: 'anyone', summary: 'Collect an issued password, once' })
  collectPassword(@Caller() context: Context, @Body() body: TokenBody): Promise<CollectedPassword> {
    return this.commands.execute(new CollectIssuedPassword(context, body));
  }

  @Route('POST', 'accounts/:name/password', {
    access: ['verifier'],
    summary: 'Change a chosen password, or reset an expired one',
  })
  changePassword(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: ChangePasswordBody,
  ): Promise<Expiry> {
    const change = this.commands.execute(
      new ChangePassword(context, { ...body, accountName: path.name }),
    );
    return refusingAs(WRONG_CREDENTIALS.refusal, change);
  }

  @Route('POST', 'accounts/:name/assisted-reset', {
    access: ['helpdesk'],
    status: 201,
    summary: 'Reset a password on proof of identity',
  })
  assistedReset(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Body() body: AssistedResetBody,
  ): Promise<Expiry> {
    const { onBehalfOf } = body;
    return this.commands.execute(
      new AssistedReset(context, {
        accountName: path.name,
        proof: offeredProof(body.proof),
        onBehalfOf,
      }),
    );
  }

  @Route('POST', 'verifications', {
    access: ['verifier'],
    keepsReply: isCountedFailure,
    summary: 'Verify a password',
  })
  verifyPassword(@Caller() context: Context, @Body() body: VerificationBody): Promise<Verdict> {
    return this.commands.execute(new VerifyPassword(context, body));
  }

  @Route('POST', 'password-checks', {
    access: ['verifier'],
    ignoresIdempotencyKey: true,
    summary: 'Check a password against the standard',
  })
  checkPassword(@Body() body: PasswordCheckBody): Promise<PasswordCheck> {
    return this.queries.execute(new CheckPassword(body.password, body.accountName));
  }
}
