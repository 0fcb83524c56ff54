import { Module } from '@nestjs/common';
import { providersIn } from '@passledger/bus';
import * as accounts from './accounts';
import * as audit from './audit';
import * as clients from './clients';
import * as directory from './directory';
import * as factors from './factors';
import * as groups from './groups';
import * as incidents from './incidents';
import * as mail from './mail';
import * as monitoring from './monitoring';
import * as passwords from './passwords';
import * as policy from './policy';
import * as portal from './portal';
import * as recovery from './recovery';
import * as signals from './signals';
import * as systems from './systems';
import * as webhooks from './webhooks';

const TOPICS = [
  accounts,
  audit,
  clients,
  directory,
  factors,
  groups,
  incidents,
  mail,
  monitoring,
  passwords,
  policy,
  portal,
  recovery,
  signals,
  systems,
  webhooks,
];

@Module({ providers: TOPICS.flatMap(providersIn) })
export class QueriesModule {}
