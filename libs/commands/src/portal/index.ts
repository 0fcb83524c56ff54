import { Module } from '@nestjs/common';
import { CredentialsModule } from '../credentials';
import { AcknowledgePoliciesHandler } from './acknowledge-policies';
import { ChoosePasswordHandler } from './choose-password';
import { ReportOwnCompromiseHandler } from './report-own-compromise';
import { Sessions } from './sessions';
import { SetSecurityQuestionsHandler } from './set-security-questions';
import { SignInHandler } from './sign-in';
import { SignOutHandler } from './sign-out';

export * from './acknowledge-policies';
export * from './choose-password';
export * from './report-own-compromise';
export * from './sessions';
export * from './set-security-questions';
export * from './sign-in';
export * from './sign-out';

@Module({
  imports: [CredentialsModule],
  providers: [
    AcknowledgePoliciesHandler,
    ChoosePasswordHandler,
    ReportOwnCompromiseHandler,
    Sessions,
    SetSecurityQuestionsHandler,
    SignInHandler,
    SignOutHandler,
  ],
  exports: [Sessions],
})
export class PortalModule {}
