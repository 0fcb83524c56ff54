import { Module } from '@nestjs/common';
import { CredentialsModule } from '../credentials';
import { RecoverPasswordHandler } from './recover-password';
import { RequestRecoveryHandler } from './request-recovery';

export * from './recover-password';
export * from './request-recovery';

@Module({
  imports: [CredentialsModule],
  providers: [RecoverPasswordHandler, RequestRecoveryHandler],
})
export class RecoveryModule {}
