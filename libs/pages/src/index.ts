import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { PortalModule } from '@passledger/commands';
import { HttpModule } from '@passledger/http';
import { AssetsController } from './assets.controller';
import { Browser } from './browser';
import { CONSOLE } from './console';
import { PageFilter } from './page-filter';
import { ClaimPages } from './portal/claim';
import { CompromisePages } from './portal/compromise';
import { GroupPasswordPages } from './portal/group-password';
import { HomePages } from './portal/home';
import { PasswordPages } from './portal/password';
import { PoliciesPages } from './portal/policies';
import { QuestionsPages } from './portal/questions';
import { RecoveryPages } from './portal/recovery';
import { SignInPages } from './portal/sign-in';
import { Renderer } from './renderer';
import { SetUpPages } from './setup/set-up';

const PORTAL = [
  ClaimPages,
  CompromisePages,
  GroupPasswordPages,
  HomePages,
  PasswordPages,
  PoliciesPages,
  QuestionsPages,
  RecoveryPages,
  SignInPages,
];

/** The door for people: the portal and the console. */
@Module({
  imports: [HttpModule, PortalModule],
  controllers: [AssetsController, ...PORTAL, ...CONSOLE, SetUpPages],
  providers: [Browser, Renderer, { provide: APP_FILTER, useClass: PageFilter }],
})
export class PagesModule {}
