import { Module } from '@nestjs/common';
import { providersIn } from '@passledger/bus';
import * as queries from './queries';
import { Standards } from './standards';

@Module({ providers: [...providersIn(queries), Standards], exports: [Standards] })
export class QueriesModule {}
