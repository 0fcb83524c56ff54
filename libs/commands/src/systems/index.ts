import { Module } from '@nestjs/common';
import { ChangeSystemOwnerHandler } from './change-system-owner';
import { GrantSystemAccessHandler } from './grant-system-access';
import { RegisterSystemHandler } from './register-system';
import { SetSystemRequirementsHandler } from './set-system-requirements';
import { WithdrawSystemAccessHandler } from './withdraw-system-access';

export * from './change-system-owner';
export * from './grant-system-access';
export * from './owner';
export * from './register-system';
export * from './set-system-requirements';
export * from './withdraw-system-access';

@Module({
  providers: [
    ChangeSystemOwnerHandler,
    GrantSystemAccessHandler,
    RegisterSystemHandler,
    SetSystemRequirementsHandler,
    WithdrawSystemAccessHandler,
  ],
})
export class SystemsModule {}
