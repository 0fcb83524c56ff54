import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { COMMAND_PROVIDERS } from '@passledger/commands';
import { QUERY_HANDLERS } from '@passledger/projections';
import { AccountsController } from './api/accounts.controller';
import { AuditController } from './api/audit.controller';
import { ClientsController } from './api/clients.controller';
import { GroupsController } from './api/groups.controller';
import { HealthController } from './api/health.controller';
import { ImportsController } from './api/imports.controller';
import { IncidentsController } from './api/incidents.controller';
import { PasswordsController } from './api/passwords.controller';
import { PolicyController } from './api/policy.controller';
import { PortalController } from './api/portal.controller';
import { RecoveryController } from './api/recovery.controller';
import { SystemsController } from './api/systems.controller';
import { AuditTrailController } from './audit-trail/audit-trail.controller';
import { Feeds } from './audit-trail/feeds';
import { LogWatch } from './audit-trail/log-watch';
import { GetTimelineHandler } from './audit-trail/get-timeline';
import { Background } from './background/background';
import { Leases } from './background/leases';
import { AccessGuard } from './http/access-guard';
import { Browser } from './http/browser';
import { Replies } from './http/replies';
import { StrayInput } from './http/stray-input';
import { Validation } from './http/validation';
import { Presence } from './maintenance/presence';
import { Metrics } from './metrics/metrics';
import { MetricsController } from './metrics/metrics.controller';
import { PageFilter, WEB_CONTROLLERS, WEB_PROVIDERS } from './web';

@Module({
  imports: [CqrsModule.forRoot()],
  controllers: [
    AccountsController,
    ImportsController,
    PasswordsController,
    PortalController,
    RecoveryController,
    IncidentsController,
    PolicyController,
    SystemsController,
    GroupsController,
    ClientsController,
    AuditController,
    AuditTrailController,
    HealthController,
    MetricsController,
    ...WEB_CONTROLLERS,
  ],
  providers: [
    ...COMMAND_PROVIDERS,
    ...QUERY_HANDLERS,
    ...WEB_PROVIDERS,
    AccessGuard,
    Background,
    Browser,
    Feeds,
    GetTimelineHandler,
    Leases,
    LogWatch,
    Metrics,
    Presence,
    Replies,
    { provide: APP_FILTER, useClass: PageFilter },
    { provide: APP_GUARD, useExisting: AccessGuard },
    { provide: APP_GUARD, useClass: StrayInput },
    { provide: APP_PIPE, useClass: Validation },
  ],
})
export class ServerModule {}
