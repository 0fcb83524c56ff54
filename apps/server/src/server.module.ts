import { Module, type DynamicModule, type Provider } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { ApiModule } from '@passledger/api';
import { Bus } from '@passledger/bus';
import { TOPIC_MODULES } from '@passledger/commands';
import { PagesModule } from '@passledger/pages';
import { AccountNameResolver } from '@passledger/projections';
import { QueriesModule } from '@passledger/queries';
import { Background } from './background/background';

@Module({
  imports: [CqrsModule.forRoot(), QueriesModule, ...TOPIC_MODULES, ApiModule, PagesModule],
  providers: [Background],
})
export class ServerModule {
  /** `opened` holds what had to be opened before Nest could start. Any module can inject it. */
  static around(opened: Provider[]): DynamicModule {
    const providers = [...opened, Bus, AccountNameResolver];
    return { module: ServerModule, global: true, providers, exports: providers };
  }
}
