import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { ApiModule } from '@passledger/api';
import { Bus } from '@passledger/bus';
import {
  AccountsModule,
  ClientsModule,
  GroupsModule,
  HousekeepingModule,
  IncidentsModule,
  PasswordsModule,
  PolicyModule,
  PortalModule,
  RecoveryModule,
  SystemsModule,
} from '@passledger/commands';
import { PagesModule } from '@passledger/pages';
import { QueriesModule } from '@passledger/projections';
import { Background } from './background/background';
import { Leases } from './background/leases';
import { LogWatch } from './background/log-watch';
import { Presence } from './background/presence';
const TOPICS = [
  AccountsModule,
  ClientsModule,
  GroupsModule,
  HousekeepingModule,
  IncidentsModule,
  PasswordsModule,
  PolicyModule,
  PortalModule,
  RecoveryModule,
  SystemsModule,
];

@Module({
  imports: [CqrsModule.forRoot(), QueriesModule, ...TOPICS, ApiModule, PagesModule],
  providers: [Background, Leases, LogWatch, Presence],
})
export class ServerModule {
  /** `opened` is what had to be opened before Nest could start. Every module may ask for it. */
  static around(opened: Provider[]): DynamicModule {
    const providers = [...opened, Bus];
    return { module: ServerModule, global: true, providers, exports: providers };
  }
}
