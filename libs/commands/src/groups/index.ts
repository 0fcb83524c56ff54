import { Module } from '@nestjs/common';
import { CredentialsModule } from '../credentials';
import { AddGroupMemberHandler } from './add-group-member';
import { CloseGroupHandler } from './close-group';
import { CollectGroupPasswordHandler } from './collect-group-password';
import { CreateGroupHandler } from './create-group';
import { RemoveGroupMemberHandler } from './remove-group-member';
import { ReplaceGroupPasswordHandler } from './replace-group-password';
import { Replacer } from './replacer';
import { VerifyGroupPasswordHandler } from './verify-group-password';

export * from './add-group-member';
export * from './close-group';
export * from './collect-group-password';
export * from './create-group';
export * from './members';
export * from './remove-group-member';
export * from './replace-group-password';
export * from './replacer';
export * from './verify-group-password';

@Module({
  imports: [CredentialsModule],
  providers: [
    AddGroupMemberHandler,
    CloseGroupHandler,
    CollectGroupPasswordHandler,
    CreateGroupHandler,
    RemoveGroupMemberHandler,
    ReplaceGroupPasswordHandler,
    Replacer,
    VerifyGroupPasswordHandler,
  ],
  exports: [Replacer],
})
export class GroupsModule {}
