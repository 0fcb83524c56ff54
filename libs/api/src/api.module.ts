import { Module } from '@nestjs/common';
import { ClientsModule, PortalModule } from '@passledger/commands';
import { HttpModule } from '@passledger/http';
import { BearerGuard } from './bearer-guard';
import { EventFeeds } from './event-feeds';
import { IdempotencyService } from './idempotency-service';
import { AccountsController } from './routes/accounts.controller';
import { AuditTrailController } from './routes/audit-trail.controller';
import { AuditController } from './routes/audit.controller';
import { ClientsController } from './routes/clients.controller';
import { FactorsController } from './routes/factors.controller';
import { GroupsController } from './routes/groups.controller';
import { HealthController } from './routes/health.controller';
import { ImportsController } from './routes/imports.controller';
import { IncidentsController } from './routes/incidents.controller';
import { LookUpsController } from './routes/look-ups.controller';
import { MailController } from './routes/mail.controller';
import { MetricsController } from './routes/metrics.controller';
import { PasswordsController } from './routes/passwords.controller';
import { PolicyController } from './routes/policy.controller';
import { PortalController } from './routes/portal.controller';
import { RecoveryController } from './routes/recovery.controller';
import { SignalsController } from './routes/signals.controller';
import { SystemsController } from './routes/systems.controller';
import { WebhooksController } from './routes/webhooks.controller';

/** The door for JSON over HTTP. */
@Module({
  imports: [HttpModule, ClientsModule, PortalModule],
  controllers: [
    AccountsController,
    LookUpsController,
    ImportsController,
    PasswordsController,
    PortalController,
    FactorsController,
    RecoveryController,
    IncidentsController,
    MailController,
    PolicyController,
    SystemsController,
    GroupsController,
    ClientsController,
    WebhooksController,
    SignalsController,
    AuditController,
    AuditTrailController,
    HealthController,
    MetricsController,
  ],
  providers: [BearerGuard, EventFeeds, IdempotencyService],
})
export class ApiModule {}
