import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { PortalModule } from '@passledger/commands';
import { HttpModule } from '@passledger/http';
import { QueriesModule } from '@passledger/queries';
import { Assets } from './asset-files';
import { AssetsController } from './assets.controller';
import { Browser } from './browser';
import { CONSOLE } from './console';
import { FormPages } from './forms/form-pages';
import { FormOutcomes } from './forms/outcomes';
import { Tickets } from './forms/tickets';
import { UnsentForms } from './forms/unsent-forms';
import { PageFilter } from './page-filter';
import { PORTAL } from './portal';
import { Renderer } from './renderer';
import { SetUpPages } from './setup/set-up';

/** The door for people: the portal and the console. */
@Module({
  imports: [HttpModule, PortalModule, QueriesModule],
  controllers: [AssetsController, ...PORTAL, ...CONSOLE, SetUpPages, FormPages],
  providers: [
    Assets,
    Browser,
    Renderer,
    Tickets,
    FormOutcomes,
    UnsentForms,
    { provide: APP_FILTER, useClass: PageFilter },
  ],
})
export class PagesModule {}
