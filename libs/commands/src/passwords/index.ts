import { Module } from '@nestjs/common';
import { CredentialsModule } from '../credentials';
import { AssistedResetHandler } from './assisted-reset';
import { ChangePasswordHandler } from './change-password';
import { CollectIssuedPasswordHandler } from './collect-issued-password';
import { IssueInitialPasswordHandler } from './issue-initial-password';
import { VerifyPasswordHandler } from './verify-password';

export * from './assisted-reset';
export * from './change-password';
export * from './collect-issued-password';
export * from './issue-initial-password';
export * from './verify-password';

@Module({
  imports: [CredentialsModule],
  providers: [
    AssistedResetHandler,
    ChangePasswordHandler,
    CollectIssuedPasswordHandler,
    IssueInitialPasswordHandler,
    VerifyPasswordHandler,
  ],
})
export class PasswordsModule {}
