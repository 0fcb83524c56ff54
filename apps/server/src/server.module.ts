import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { ApiModule } from '@passledger/api';
import { Bus } from '@passledger/bus';
import { TOPIC_MODULES } from '@passledger/commands';
import { PagesModule } from '@passledger/pages';
import { Names } from '@passledger/projections';
import { QueriesModule } from '@passledger/queries';
import { AccessJobs } from './background/access-jobs';
import { Background } from './background/background';
import { BackupWatch } from './background/backup-watch';
import { Leases } from './background/leases';
import { LogWatch } from './background/log-watch';
import { MAIL_PROVIDERS } from './background/mail-providers';
import { Presence } from './background/presence';

@Module({
  imports: [CqrsModule.forRoot(), QueriesModule, ...TOPIC_MODULES, ApiModule, PagesModule],
  providers: [AccessJobs, Background, BackupWatch, Leases, LogWatch, Presence],
})
export class ServerModule {
  /** `opened` is what had to be opened before Nest could start. Every module may ask for it. */
  static around(opened: Provider[]): DynamicModule {
    const providers = [...opened, ...MAIL_PROVIDERS, Bus, Names];
    return { module: ServerModule, global: true, providers, exports: providers };
  }
}
