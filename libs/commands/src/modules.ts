import { Module } from '@nestjs/common';
import { providersIn } from '@passledger/bus';
import * as accounts from './accounts';
import * as clients from './clients';
import * as credentials from './credentials';
import * as factors from './factors';
import * as directory from './directory';
import * as groups from './groups';
import * as housekeeping from './housekeeping';
import * as incidents from './incidents';
import * as mail from './mail';
import * as passwords from './passwords';
import * as policy from './policy';
import * as portal from './portal';
import * as recovery from './recovery';
import * as setup from './setup';
import * as systems from './systems';
import * as webhooks from './webhooks';

/** Generating, judging and choosing a secret, for the topics that need to. */
@Module({
  providers: providersIn(credentials),
  exports: providersIn(credentials),
})
export class CredentialsModule {}

@Module({ providers: providersIn(clients), exports: [clients.ApiKeys] })
export class ClientsModule {}

@Module({ imports: [ClientsModule, CredentialsModule], providers: providersIn(directory) })
export class DirectoryModule {}

@Module({
  imports: [CredentialsModule],
  providers: providersIn(groups),
  exports: [groups.GroupPasswordConsumer, groups.GroupPasswordReplacer],
})
export class GroupsModule {}

@Module({
  imports: [GroupsModule],
  providers: providersIn(housekeeping),
  exports: [housekeeping.Announcer, housekeeping.ScheduledCommands, housekeeping.VaultSweep],
})
export class HousekeepingModule {}

@Module({ providers: providersIn(incidents), exports: [incidents.CompromiseReporter] })
export class IncidentsModule {}

@Module({ providers: providersIn(mail) })
export class MailModule {}

@Module({ imports: [CredentialsModule], providers: providersIn(passwords) })
export class PasswordsModule {}

@Module({ providers: providersIn(policy) })
export class PolicyModule {}

@Module({
  imports: [CredentialsModule, IncidentsModule],
  providers: providersIn(portal),
  exports: [portal.Sessions, portal.SessionStore],
})
export class PortalModule {}

@Module({ imports: [PortalModule], providers: providersIn(accounts) })
export class AccountsModule {}

@Module({ imports: [CredentialsModule, PortalModule], providers: providersIn(factors) })
export class FactorsModule {}

@Module({ imports: [CredentialsModule], providers: providersIn(recovery) })
export class RecoveryModule {}

@Module({ providers: providersIn(setup) })
export class SetUpModule {}

@Module({ providers: providersIn(systems) })
export class SystemsModule {}

@Module({ providers: providersIn(webhooks) })
export class WebhooksModule {}

export const TOPIC_MODULES = [
  AccountsModule,
  ClientsModule,
  CredentialsModule,
  FactorsModule,
  DirectoryModule,
  GroupsModule,
  HousekeepingModule,
  IncidentsModule,
  MailModule,
  PasswordsModule,
  PolicyModule,
  PortalModule,
  RecoveryModule,
  SetUpModule,
  SystemsModule,
  WebhooksModule,
];
