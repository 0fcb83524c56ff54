import { Module } from '@nestjs/common';
import { AssignStaffRolesHandler } from './assign-staff-roles';
import { EraseAccountHandler } from './erase-account';
import { ImportAccountHandler } from './import-account';
import { RegisterAccountHandler } from './register-account';
import { UpdateAccountHandler } from './update-account';

export * from './assign-staff-roles';
export * from './erase-account';
export * from './import-account';
export * from './register-account';
export * from './update-account';

@Module({
  providers: [
    AssignStaffRolesHandler,
    EraseAccountHandler,
    ImportAccountHandler,
    RegisterAccountHandler,
    UpdateAccountHandler,
  ],
})
export class AccountsModule {}
