import { Module } from '@nestjs/common';
import { GroupsModule } from '../groups';
import { TimedDuties } from './timed-duties';
import { VaultSweep } from './vault-sweep';

export * from './timed-duties';
export * from './vault-sweep';

@Module({
  imports: [GroupsModule],
  providers: [TimedDuties, VaultSweep],
  exports: [TimedDuties, VaultSweep],
})
export class HousekeepingModule {}
