import { Module } from '@nestjs/common';
import { providersIn } from '@passledger/bus';
import { Names } from './names';
import * as queries from './queries';
import { Standards } from './standards';

@Module({ providers: [...providersIn(queries), Names, Standards], exports: [Names, Standards] })
export class QueriesModule {}
